using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>Who may play sound.</summary>
[BinderInterface("android.media.IAudioService", "audio")]
internal interface IAudioService
{
    /// <summary>The listener gets each change as an <see cref="AudioFocus"/>.</summary>
    Task RequestFocusAsync(ListenerToken listener, string package, AudioFocus gain, bool pausesWhenDucked);

    Task AbandonFocusAsync(ListenerToken listener);
}

/// <summary>What an app asks for, and what its listener is told. The values are Android's.</summary>
public enum AudioFocus
{
    /// <summary>Another app plays for a moment. This one may go on quietly.</summary>
    LossTransientCanDuck = -3,

    /// <summary>Another app plays for a moment.</summary>
    LossTransient = -2,

    /// <summary>Another app has taken over. The focus does not come back by itself.</summary>
    Loss = -1,

    /// <summary>For as long as the app likes. To a listener: the focus is back.</summary>
    Gain = 1,

    /// <summary>For a moment.</summary>
    GainTransient = 2,

    /// <summary>For a moment, in which others may go on quietly.</summary>
    GainTransientMayDuck = 3,

    /// <summary>For a moment, in which nothing else is to sound.</summary>
    GainTransientExclusive = 4,
}
