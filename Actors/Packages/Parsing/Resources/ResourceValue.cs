namespace AndroidActors.Actors.Packages.Parsing.Resources;

internal enum ValueKind { Null, Text, Number, Reference, Unresolved }

/// <summary>The value of an attribute or a resource, compiled or from source.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">The text; a source reference such as <c>@bool/name</c>; or what could not be resolved, as written.</param>
/// <param name="Data">The number, or the id of a compiled reference.</param>
internal readonly record struct ResourceValue(ValueKind Kind, string? Text = null, int Data = 0)
{
    /// <summary>The <c>--placeholder</c> key that would supply an unresolved value.</summary>
    public string? Missing { get; init; }

    /// <summary>It differs between configurations, other than by API level. Android takes no name from such a resource.</summary>
    public bool Varies { get; init; }

    public string ReferenceName => Text ?? $"@0x{Data:x8}";

    public static ResourceValue Of(string text) => new(ValueKind.Text, text);

    public static ResourceValue Unresolved(string written, string missing) =>
        new(ValueKind.Unresolved, written) { Missing = missing };

    public bool? AsBoolean() => Kind == ValueKind.Number ? Data != 0 : Text?.Trim() switch
    {
        "true" or "True" or "TRUE" => true,
        "false" or "False" or "FALSE" => false,
        _ => null,
    };
}
