using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>pm enable</c> and its kin, with root's rights.</summary>
internal static class EnabledVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        Of("enable", EnabledState.Enabled, "Enables it, whatever its manifest says"),
        Of("disable", EnabledState.Disabled, "Disables it: nothing resolves to it, and its activities finish"),
        Of("disable-user", EnabledState.DisabledUser, "Disables a package, as the user would in Settings"),
        Of("default-state", EnabledState.Default, "Lets android:enabled decide again"),
    ];

    private static Verb Of(string word, EnabledState state, string summary) =>
        new($"pm {word}", "[--user USER] PACKAGE|COMPONENT", summary, call => SetAsync(call, state));

    private static async Task SetAsync(Call call, EnabledState state)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var target = call.Only("PACKAGE or COMPONENT");
        var component = ComponentName.Unflatten(target);
        if (component is not null && state == EnabledState.DisabledUser)
            throw call.Error("only a whole package can have this state. Use 'pm disable' for a component");
        var packages = await call.ServiceAsync<IPackageManager>();
        await packages.SetEnabledAsync(component?.Package ?? target, component?.ClassName, state);
        var name = state == EnabledState.DisabledUser ? "disabled-user" : state.ToString().ToLowerInvariant();
        call.Print($"{(component is null ? $"Package {target}" : $"Component {{{component.Flatten()}}}")} new state: {name}");
    }
}
