using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.App;

/// <summary>Things to do to one activity, and the state to leave it in. The app works out the callbacks in between.</summary>
internal sealed record ClientTransaction(int Token, ImmutableArray<ClientItem> Items, LifecycleState? Target = null) : IParcelable
{
    int IParcelable.ParcelSize => 8 + ParcelValue.SizeOf(Items);

    public override string ToString() =>
        string.Join(' ', Items.Select(item => item.GetType().Name)
            .Append(Target is null ? null : $"to {Target}").OfType<string>());
}

/// <summary>Where an activity instance stands, as its own process sees it.</summary>
internal enum LifecycleState { Created, Started, Resumed, Paused, Stopped, Destroyed }

internal abstract record ClientItem : IParcelable
{
    public virtual int ParcelSize => 16;

    /// <summary>Creates the instance. Its saved state already fitted through Binder once, and is not counted again.</summary>
    internal sealed record Launch(
        ApplicationInfo Application, ActivityInfo Activity, Intent Intent, Bundle? SavedState,
        Configuration Configuration) : ClientItem
    {
        public override int ParcelSize => 1024 + ParcelValue.SizeOf(Intent);
    }

    /// <summary>Destroys the instance and creates another, for a configuration that the first cannot handle.</summary>
    internal sealed record Relaunch(Configuration Configuration) : ClientItem;

    internal sealed record ConfigurationChange(Configuration Configuration) : ClientItem;

    internal sealed record NewIntent(Intent Intent) : ClientItem
    {
        /// <summary>The screen is off, and the activity takes the intent without being started.</summary>
        public bool WhileAsleep { get; init; }

        public override int ParcelSize => ParcelValue.SizeOf(Intent);
    }

    internal sealed record Result(ActivityResult Value) : ClientItem
    {
        public override int ParcelSize => ParcelValue.SizeOf(Value);
    }

    internal sealed record TopResumed(bool IsTop) : ClientItem;

    /// <summary>The system has finished it, which it learns before the coming pause.</summary>
    internal sealed record Finishing : ClientItem;

    /// <summary>The coming pause is the user's doing.</summary>
    internal sealed record UserLeaving : ClientItem;
}
