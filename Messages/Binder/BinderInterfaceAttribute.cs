namespace AndroidActors.Messages.Binder;

/// <summary>Gives a Binder interface its descriptor. Without it, the descriptor is the interface's full name.</summary>
/// <param name="descriptor">The interface token that every transaction carries.</param>
[AttributeUsage(AttributeTargets.Interface)]
public sealed class BinderInterfaceAttribute(string descriptor) : Attribute
{
    /// <summary>The interface token that every transaction carries.</summary>
    public string Descriptor { get; } = descriptor;

    /// <summary>The name under which the service manager has the system's implementation.</summary>
    internal string? Service { get; }

    internal BinderInterfaceAttribute(string descriptor, string service) : this(descriptor) => Service = service;
}

/// <summary>Makes a method that returns a task oneway: the caller does not wait. A void method is always oneway.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OnewayAttribute : Attribute;
