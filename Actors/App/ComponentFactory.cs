using System.Reflection;

namespace AndroidActors.Actors.App;

/// <summary>Finds an app's class by its name, and creates it with the host's services for its constructor.</summary>
internal static class ComponentFactory
{
    /// <summary>Only the host loads an app's assembly, into any load context. Null if it has not.</summary>
    public static Type? Find(string typeName) => Type.GetType(typeName, throwOnError: false) ?? Type.GetType(
        typeName,
        name => Array.FindLast(AppDomain.CurrentDomain.GetAssemblies(), loaded => loaded.GetName().Name == name.Name),
        typeResolver: null,
        throwOnError: false);

    /// <summary>Uses the longest constructor whose parameters all have a service or a default. Public ones come first.</summary>
    public static object Create(Type type, Func<IServiceProvider?> services, string failure)
    {
        var constructors = type.GetConstructors() is [_, ..] visible
            ? visible
            : type.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic);
        Array.Sort(constructors, static (a, b) => b.GetParameters().Length - a.GetParameters().Length);
        ParameterInfo? missing = null;
        foreach (var constructor in constructors)
        {
            var parameters = constructor.GetParameters();
            var arguments = Array.ConvertAll(parameters, parameter => services()?.GetService(parameter.ParameterType));
            missing = Array.Find(parameters, parameter => arguments[parameter.Position] is null && !parameter.HasDefaultValue);
            if (missing is null)
                return constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [.. arguments.Select(a => a ?? Type.Missing)],
                    null);
        }
        throw new InvalidOperationException($"{failure}: the constructor of {type} needs a {missing?.ParameterType}, and "
            + (services() is null
                ? "the device has no services. See DeviceBuilder.UseServices."
                : "no such service is registered."));
    }
}
