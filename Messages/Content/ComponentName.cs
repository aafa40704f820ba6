using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>Names an activity, service, receiver or provider.</summary>
/// <param name="Package">The package that declares it.</param>
/// <param name="ClassName">Its full class name.</param>
public sealed record ComponentName(string Package, string ClassName) : IParcelable
{
    /// <summary>The class name after its last dot.</summary>
    internal string SimpleName => ClassName[(ClassName.LastIndexOf('.') + 1)..];

    int IParcelable.ParcelSize => ParcelValue.SizeOf(Package) + ParcelValue.SizeOf(ClassName);

    /// <summary>Names a class of a package. A name that starts with a dot is relative to the package.</summary>
    public static ComponentName Relative(string package, string className) =>
        new(package, className.StartsWith('.') ? package + className : className);

    /// <summary>Reads <c>package/class</c> or <c>package/.Class</c>; null if the text is neither.</summary>
    public static ComponentName? Unflatten(string text)
    {
        var slash = text.IndexOf('/');
        return slash < 0 || slash == text.Length - 1 ? null : Relative(text[..slash], text[(slash + 1)..]);
    }

    /// <summary>The form <c>package/full.Class</c>.</summary>
    public string Flatten() => $"{Package}/{ClassName}";

    /// <summary>The short form: <c>package/.Class</c> where the class is inside the package.</summary>
    public override string ToString() =>
        ClassName.StartsWith(Package + ".", StringComparison.Ordinal) ? $"{Package}/{ClassName[Package.Length..]}" : Flatten();
}
