using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.App;

/// <summary>Makes an assembly an app: <c>[assembly: AndroidPackage("com.example.notes")]</c>.</summary>
/// <param name="name">The package's name.</param>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class AndroidPackageAttribute(string name) : Attribute
{
    /// <summary>The package's name.</summary>
    public string Name { get; } = name;

    /// <summary>An install cannot replace a higher one.</summary>
    public int VersionCode { get; set; }

    /// <summary>The version that people read.</summary>
    public string? VersionName { get; set; }

    /// <summary>The API level whose behaviour the app expects; by default the device's, 29.</summary>
    public int TargetSdk { get; set; } = 29;

    /// <summary>Packages with the same one share a uid.</summary>
    public string? SharedUserId { get; set; }
}

/// <summary>Asks for a permission. On the assembly or on any component, it counts for the whole app.</summary>
/// <param name="name">Such as <c>android.permission.FOREGROUND_SERVICE</c>.</param>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class UsesPermissionAttribute(string name) : Attribute
{
    /// <summary>The permission's name.</summary>
    public string Name { get; } = name;
}

/// <summary>Defines a permission. On the assembly or on any component, it counts for the whole app.</summary>
/// <param name="name">The permission's name.</param>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class DefinesPermissionAttribute(string name) : Attribute
{
    /// <summary>The permission's name.</summary>
    public string Name { get; } = name;

    /// <summary>Who gets it.</summary>
    public ProtectionLevel ProtectionLevel { get; set; }
}

/// <summary>Has a class run in place of a stand-in of another app, such as a real APK.</summary>
/// <param name="component">The class in that app's manifest, as <c>package/.Class</c> or <c>package/full.Class</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class ReplacesAttribute(string component) : Attribute
{
    /// <summary>The class in that app's manifest.</summary>
    public string Component { get; } = component;
}
