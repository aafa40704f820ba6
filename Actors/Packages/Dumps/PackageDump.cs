using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Packages.Dumps;

/// <summary><c>dumpsys package</c> in Android 10's layout. Fields that are not modelled are left out.</summary>
internal static class PackageDump
{
    public static string Of(PackageIndex index, (int Id, PackageIndex Index)[] users, string[] arguments)
    {
        var name = arguments is [var word] && (word == SystemPackages.Android || word.Contains('.')) ? word : null;
        if (name is not null && index.Find(name) is null)
            return $"Unable to find package: {name}\n";
        InstalledPackage[] packages = name is null ? [.. index.Packages] : [index.Find(name)!];
        var detailed = name is not null;
        (string Name, Func<IEnumerable<string>> Lines)[] sections =
        [
            ("resolvers", () =>
                Spaced(new[] { ComponentKind.Activity, ComponentKind.Receiver, ComponentKind.Service, ComponentKind.Provider }
                .Select(kind => ResolverDump.Of(kind, packages, detailed)))),
            ("permissions",
                () => Section("Permissions:", packages.SelectMany(package => PermissionDump.Definitions(index, package)))),
            ("providers", () => Providers(packages)),
            ("packages", () => Section("Packages:", packages.SelectMany(package => Package(index, users, package, detailed)))),
            ("shared-users", () => Section("Shared users:", packages.Where(package => package.Info.SharedUserId is not null)
                .DistinctBy(package => package.Uid).SelectMany(package => SharedUser(index, package)))),
        ];
        var chosen =
            Array.FindAll(sections, section => detailed || arguments is [] || (arguments is [var only] && only == section.Name));
        return chosen.Length > 0
            ? string.Concat(Spaced(chosen.Select(section => section.Lines())).Select(line => line + "\n"))
            : throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. Give a package, or one of: "
                + string.Join(", ", sections.Select(section => section.Name)));
    }

    /// <summary>The title and its indented lines; nothing if there are none.</summary>
    public static IEnumerable<string> Section(string title, IEnumerable<string> lines, int indent = 2) =>
        lines.Select(line => line.Length == 0 ? "" : new string(' ', indent) + line).ToArray() is { Length: > 0 } body
            ? [title, .. body]
            : [];

    /// <summary>The parts that have lines, with an empty line between them.</summary>
    public static IEnumerable<string> Spaced(IEnumerable<IEnumerable<string>> parts) =>
        parts.Select(part => part.ToArray()).Where(part => part.Length > 0).SelectMany(part => part.Prepend("")).Skip(1);

    /// <summary>Stands in for the identity hash of an object that has a name. It is the same in every run.</summary>
    public static string Hash(string kind, string name) =>
        $"{RecordHash.Of((kind + name).Aggregate(0, (hash, c) => (hash * 31) + c)):x}";

    public static string Text(bool value) => value ? "true" : "false";

    private static IEnumerable<string> Providers(InstalledPackage[] packages)
    {
        static string Object(ProviderInfo provider) =>
            $"  Provider{{{Hash("component", provider.Name.Flatten())} {provider.Name}}}";
        var providers = packages.SelectMany(package => package.Info.Providers).ToArray();
        return Spaced(
        [
            Section("Registered ContentProviders:",
                providers.SelectMany(provider => new[] { $"{provider.Name}:", Object(provider) })),
            Section("ContentProvider Authorities:",
                providers.SelectMany(provider =>
                    provider.Authorities.SelectMany(authority => new[] { $"[{authority}]:", Object(provider) }))),
        ]);
    }

    private static IEnumerable<string> Package(
        PackageIndex index, (int Id, PackageIndex Index)[] users, InstalledPackage package, bool detailed)
    {
        var (info, shared) = (package.Info, package.Info.SharedUserId);
        (bool Set, string Name)[] known =
        [
            (package.IsSystem, "SYSTEM"), (info.Debuggable, "DEBUGGABLE"), (info.Persistent, "PERSISTENT"),
            (package.IsUpdatedSystem, "UPDATED_SYSTEM_APP"), (info.TestOnly, "TEST_ONLY"),
        ];
        var flags = $"[ {string.Concat(known.Where(flag => flag.Set).Select(flag => flag.Name + " "))}]";
        string?[] lines =
        [
            $"userId={package.Uid}",
            shared is null ? null : $"sharedUser=SharedUserSetting{{{Hash("user", shared)} {shared}/{package.Uid}}}",
            $"pkg=Package{{{Hash("package", info.Name)} {info.Name}}}",
            $"codePath={package.CodePath[..package.CodePath.LastIndexOf('/')]}",
            $"versionCode={info.VersionCode} minSdk={info.MinSdk} targetSdk={info.TargetSdk}",
            $"versionName={info.VersionName ?? "null"}",
            $"splits=[{string.Join(", ", info.Splits.Prepend("base"))}]",
            $"flags={flags}",
            $"signatures=PackageSignatures{{{Hash("signatures", info.Name)} signatures:[{info.Signer ?? "debug"}]}}",
            $"pkgFlags={flags}",
            .. detailed ? PermissionDump.Manifest(index, package) : [],
            .. shared is null || detailed ? PermissionDump.Install(index, package.Uid) : [],
            .. users.SelectMany(user => ForUser(user.Id, user.Index, user.Index.Find(package.Name))),
        ];
        return Section($"Package [{info.Name}] ({Hash("setting", info.Name)}):", lines.OfType<string>());
    }

    private static string[] ForUser(int user, PackageIndex index, InstalledPackage? package) =>
    [
        $"User {user}: installed={Text(package is not null)} hidden=false suspended=false "
            + $"stopped={Text(package?.Stopped ?? true)} enabled={(int)(package?.EnabledState ?? 0)} instant=false virtual=false",
        .. package is null ? [] : new[]
        {
            package.Info.SharedUserId is null ? PermissionDump.Runtime(index, package.Uid) : [],
            Section("disabledComponents:",
                Components(package, state => state is EnabledState.Disabled or EnabledState.DisabledUser)),
            Section("enabledComponents:", Components(package, state => state == EnabledState.Enabled)),
        }.SelectMany(part => part).Select(line => $"  {line}"),
    ];

    private static IEnumerable<string> Components(InstalledPackage package, Func<EnabledState, bool> wanted) =>
        package.ComponentStates.Where(entry => wanted(entry.Value)).Select(entry => entry.Key).Order(StringComparer.Ordinal);

    private static IEnumerable<string> SharedUser(PackageIndex index, InstalledPackage member) =>
        Section($"SharedUser [{member.Info.SharedUserId}] ({Hash("user", member.Info.SharedUserId!)}):",
        [
            $"userId={member.Uid}",
            .. PermissionDump.Install(index, member.Uid),
            "User 0: ",
            .. PermissionDump.Runtime(index, member.Uid).Select(line => $"  {line}"),
        ]);
}
