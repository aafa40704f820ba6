using System.Text;

namespace AndroidActors.Actors.Boot;

/// <summary>Which system properties may be set.</summary>
internal static class PropertyRules
{
    private const int MaxValueBytes = 91;

    /// <summary>Why the property cannot take this value, or null if it can.</summary>
    public static string? Refusal(ImmutableDictionary<string, string> properties, string name, string value)
    {
        if (name.Split('.').Any(part => part.Length == 0 || !part.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '@' or ':')))
            return "a name has letters, digits and _-@: between single dots";
        if (name.StartsWith("ctl.", StringComparison.Ordinal) || name == "sys.powerctl")
            return "control properties are not modelled";
        if (name.StartsWith("ro.", StringComparison.Ordinal))
            return properties.ContainsKey(name) ? "a read-only property is set only once" : null;
        return Encoding.UTF8.GetByteCount(value) > MaxValueBytes ? $"a value has at most {MaxValueBytes} bytes" : null;
    }
}
