using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Tests.Packages.Resolution;

/// <summary>Short ways to write filters, packages and intents.</summary>
internal static class Declared
{
    public static IntentFilter Filter(string action = "go") =>
        new() { Actions = [action], Categories = [Intent.CategoryDefault] };

    public static IntentFilter Web(string? host = null, params DataPattern[] paths) => Filter(Intent.ActionView) with
    {
        Schemes = ["https"],
        Authorities = host is null ? [] : [new(host)],
        Paths = [.. paths],
    };

    public static Intent View(string uri) => new(Intent.ActionView, AndroidUri.Parse(uri));

    /// <summary>A package whose activity Main and receiver Hear both have these filters.</summary>
    public static InstalledPackage App(string name, params IntentFilter[] filters) => new(
        new(name)
        {
            Activities = [new(MainOf(name)) { Filters = [.. filters], Exported = true }],
            Receivers = [new(ComponentName.Relative(name, ".Hear")) { Filters = [.. filters], Exported = true }],
        },
        Uid: 10000);

    public static ComponentName MainOf(string package) => ComponentName.Relative(package, ".Main");

    public static PackageIndex Installed(params InstalledPackage[] packages) =>
        packages.Aggregate(PackageIndex.Empty, (index, package) => index.With(package));
}
