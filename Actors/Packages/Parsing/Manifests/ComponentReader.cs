using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Reads the components under <c>&lt;application&gt;</c>, which gives them their defaults.</summary>
internal sealed class ComponentReader
{
    private readonly AttributeReader _values;
    private readonly FilterReader _filters;
    private readonly BuildSettings _build;
    private readonly PackageInfo _package;
    private readonly ManifestElement _application;
    private readonly string? _permission;
    private readonly string? _taskAffinity;
    private readonly bool _allowTaskReparenting;
    private readonly ComponentList<ActivityInfo> _activities = new();
    private readonly ComponentList<ServiceInfo> _services = new();
    private readonly ComponentList<ReceiverInfo> _receivers = new();
    private readonly ComponentList<ProviderInfo> _providers = new();

    public ComponentReader(AttributeReader values, BuildSettings build, PackageInfo package, ManifestElement application)
    {
        (_values, _filters, _build, _package, _application) = (values, new(values, build), build, package, application);
        _permission = Permission(application, "permission", null);
        _taskAffinity = TaskAffinity(application, package.Name);
        _allowTaskReparenting = values.Flag(application, "allowTaskReparenting");
    }

    /// <summary>The package with the components read so far.</summary>
    public PackageInfo Package => _package with
    {
        Activities = _activities.ToImmutable(),
        Services = _services.ToImmutable(),
        Receivers = _receivers.ToImmutable(),
        Providers = _providers.ToImmutable(),
    };

    /// <summary>Reads the base's application element, or a split's.</summary>
    public void Read(ManifestElement application)
    {
        // Android wants an alias after its target, and a build moves it there.
        var early = new List<ManifestElement>();
        foreach (var e in application.Children)
        {
            if (_build.FromSource && e.Name == "activity-alias" && _activities.Find(Name(e, "targetActivity").ClassName) is null)
                early.Add(e);
            else
                Add(e);
        }

        early.ForEach(Add);
    }

    private void Add(ManifestElement e)
    {
        var isNew = e.Name switch
        {
            "activity" => _activities.Add(Activity(e)),
            "activity-alias" => _activities.Add(Alias(e)),
            "service" => _services.Add(Service(e)),
            "receiver" => _receivers.Add(Common(new ReceiverInfo(Name(e)), e)),
            "provider" => Provider(e) is not { } provider || _providers.Add(provider),
            _ => true,
        };
        if (!isNew)
            _values.Warn(e, $"{Name(e).ClassName} is declared again: these attributes count, and all its filters");
    }

    private ActivityInfo Activity(ManifestElement e) => Common(new ActivityInfo(Name(e)), e) with
    {
        LaunchMode = _values.Choice(e, "launchMode", LaunchMode.Standard),
        DocumentLaunchMode = _values.Choice(e, "documentLaunchMode", DocumentLaunchMode.None),
        TaskAffinity = TaskAffinity(e, _taskAffinity),
        AllowTaskReparenting = _values.Flag(e, "allowTaskReparenting", _allowTaskReparenting),
        AlwaysRetainTaskState = _values.Flag(e, "alwaysRetainTaskState"),
        ClearTaskOnLaunch = _values.Flag(e, "clearTaskOnLaunch"),
        FinishOnTaskLaunch = _values.Flag(e, "finishOnTaskLaunch"),
        NoHistory = _values.Flag(e, "noHistory"),
        RelinquishTaskIdentity = _values.Flag(e, "relinquishTaskIdentity"),
        ExcludeFromRecents = _values.Flag(e, "excludeFromRecents"),
        AutoRemoveFromRecents = _values.Flag(e, "autoRemoveFromRecents"),
        StateNotNeeded = _values.Flag(e, "stateNotNeeded"),
        MaxRecents = _values.Integer(e, "maxRecents") ?? ActivityInfo.DefaultMaxRecents,
        Translucent = _values.Translucent(e) ?? _values.Translucent(_application) ?? false,
        ConfigChanges = _values.Choice(e, "configChanges", ConfigChanges.None, flags: true),
        ScreenOrientation = _values.Choice(e, "screenOrientation", ScreenOrientation.Unspecified),
    };

    /// <summary>An alias launches as its target does. Who may reach it is its own affair: it inherits no permission.</summary>
    private ActivityInfo Alias(ManifestElement e)
    {
        var targetName = Name(e, "targetActivity").ClassName;
        var target = _activities.Find(targetName) ?? Assumed(e, targetName);
        var filters = _filters.ReadAll(e, needsAction: true);
        return target with
        {
            Name = Name(e),
            TargetActivity = target.RealName.ClassName,
            Label = _values.Cosmetic(e, "label") ?? target.Label,
            Enabled = _values.Flag(e, "enabled", true),
            Exported = Exported(e, !filters.IsEmpty),
            Permission = Permission(e, "permission", null),
            Filters = filters,
            Line = e.Line,
        };
    }

    /// <summary>An app's icon is often an alias for an activity that one of its libraries declares.</summary>
    private ActivityInfo Assumed(ManifestElement alias, string className)
    {
        Incomplete(
            alias,
            $"<activity-alias> target activity {className} not found in manifest",
            "one with default attributes is assumed");
        var element = new ManifestElement("activity", className, alias.Line);
        element.Set("name", ResourceValue.Of(className));
        var activity = Activity(element);
        _activities.Add(activity);
        return activity;
    }

    private ServiceInfo Service(ManifestElement e) => Common(new ServiceInfo(Name(e)), e) with
    {
        IsolatedProcess = _values.Flag(e, "isolatedProcess"),
        StopWithTask = _values.Flag(e, "stopWithTask"),
    };

    private ProviderInfo? Provider(ManifestElement e)
    {
        var provider = Common(new ProviderInfo(Name(e)), e);
        if (_values.Text(e, "authorities")?.Split(';', StringSplitOptions.RemoveEmptyEntries) is not [_, ..] authorities)
        {
            Incomplete(e, "<provider> does not include authorities attribute", "it is left out");
            return null;
        }

        List<DataPattern> grantable = [];
        List<PathPermission> guarded = [];
        foreach (var child in e.Children)
        {
            // Of several path attributes on one element, the most general kind counts.
            if (child.Name is not ("grant-uri-permission" or "path-permission") || MostGeneral(child) is not { } path)
                continue;
            var both = _values.Text(child, "permission");
            var (read, write) = (_values.Text(child, "readPermission") ?? both, _values.Text(child, "writePermission") ?? both);
            if (child.Name == "grant-uri-permission")
                grantable.Add(path);
            else if (read is not null || write is not null)
                guarded.Add(new PathPermission(path, read, write));
        }

        return provider with
        {
            Authorities = [.. authorities],
            ReadPermission = Permission(e, "readPermission", provider.Permission),
            WritePermission = Permission(e, "writePermission", provider.Permission),
            GrantUriPermissions = _values.Flag(e, "grantUriPermissions") || grantable.Count > 0,
            GrantablePaths = [.. grantable],
            PathPermissions = [.. guarded],
            InitOrder = _values.Integer(e, "initOrder") ?? 0,
        };
    }

    private DataPattern? MostGeneral(ManifestElement e) => _filters.Paths(e).MaxBy(path => path.Kind switch
    {
        PatternKind.Literal => 0,
        PatternKind.Suffix => 1,
        var kind => 1 + (int)kind,
    });

    private T Common<T>(T component, ManifestElement e)
        where T : ComponentInfo
    {
        var filters = _filters.ReadAll(e, needsAction: component.Kind is ComponentKind.Activity or ComponentKind.Receiver);
        return (T)((ComponentInfo)component with
        {
            ProcessName = _values.ResolvedText(e, "process") is { Length: > 0 } process
                ? ManifestNames.Compound(_package.Name, process, e, "process")
                : _package.ProcessName,
            Label = _values.Cosmetic(e, "label"),
            Enabled = _values.Flag(e, "enabled", true),
            Exported = component.Kind == ComponentKind.Provider
                ? _values.Flag(e, "exported", _package.TargetSdk < 17)
                : Exported(e, !filters.IsEmpty),
            DirectBootAware = _values.Flag(e, "directBootAware"),
            Permission = Permission(e, "permission", _permission),
            Filters = filters,
            Line = e.Line,
        });
    }

    private bool Exported(ManifestElement e, bool hasFilter)
    {
        if (hasFilter && _package.TargetSdk >= 31 && e["exported"].Kind == ValueKind.Null)
            _values.Warn(e, $"<{e.Name}> has an intent filter and no android:exported; Android 12 and later refuse the app");
        return _values.Flag(e, "exported", hasFilter);
    }

    private ComponentName Name(ManifestElement e, string attribute = "name") => _values.Text(e, attribute) switch
    {
        null => throw e.Malformed($"<{e.Name}> does not specify android:{attribute}"),
        "" => throw e.Malformed($"Empty class name in package {_package.Name}", attribute),
        var name => new ComponentName(_package.Name, ManifestNames.ClassName(_build.Namespace ?? _package.Name, name)),
    };

    /// <summary>An empty permission lifts the inherited one.</summary>
    private string? Permission(ManifestElement e, string attribute, string? inherited) =>
        (_values.Text(e, attribute) ?? inherited) is { Length: > 0 } permission ? permission : null;

    private string? TaskAffinity(ManifestElement e, string? inherited) => _values.ResolvedText(e, "taskAffinity") switch
    {
        null => inherited,
        "" => null,
        var name => ManifestNames.Compound(_package.Name, name, e, "taskAffinity"),
    };

    private void Incomplete(ManifestElement e, string cause, string consequence)
    {
        if (!_build.Unmerged)
            throw e.Malformed(cause);
        _values.Warn(e, $"{cause}, so {consequence}; unless a library's manifest completes it, Android refuses the app");
    }
}
