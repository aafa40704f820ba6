using AndroidActors.Actors.App;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device.Apps;

/// <summary>A kind of class that a manifest can name: its base class, its attribute and its element.</summary>
internal sealed record ComponentClass(Type Base, Type Attribute, string Element)
{
    private static readonly ImmutableArray<ComponentClass> All =
    [
        new(typeof(Application), typeof(ApplicationAttribute), "application"),
        new(typeof(Activity), typeof(ActivityAttribute), "activity"),
        new(typeof(Service), typeof(ServiceAttribute), "service"),
        new(typeof(BroadcastReceiver), typeof(BroadcastReceiverAttribute), "receiver"),
        new(typeof(ContentProvider), typeof(ContentProviderAttribute), "provider"),
    ];

    public static ComponentClass? OfClass(Type type) => All.FirstOrDefault(kind => type.IsAssignableTo(kind.Base));

    public static ComponentClass? OfAttribute(Type attribute) => All.FirstOrDefault(kind => kind.Attribute == attribute);

    /// <summary>The classes that run for a package. An alias has none of its own.</summary>
    public static IEnumerable<(string Name, ComponentClass Kind)> DeclaredBy(PackageInfo package)
    {
        if (package.ApplicationClass is { } application)
            yield return (application, All[0]);
        foreach (var component in package.Components.Where(
            component => component is not ActivityInfo { TargetActivity: not null }))
            yield return (component.Name.ClassName, All[1 + (int)component.Kind]);
    }

    /// <summary>Why the type cannot run as this kind, or null.</summary>
    public string? Fault(Type type) =>
        !type.IsAssignableTo(Base) ? $"{type} does not derive from {Base.Name}"
        : type.IsAbstract ? $"{type} is abstract, so it cannot be created"
        : type.ContainsGenericParameters ? $"{type} has open type parameters, so it cannot be created"
        : null;
}
