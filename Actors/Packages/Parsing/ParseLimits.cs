namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>The bounds on input, each well above what real apps need. docs/apps.md states them.</summary>
internal static class ParseLimits
{
    public const long Megabyte = 1 << 20;
    public const long ApkBytes = 4095 * Megabyte;
    public const long ZipDirectoryBytes = 32 * Megabyte;
    public const long SignatureBytes = 16 * Megabyte;
    public const long ResourceTableBytes = 256 * Megabyte;

    /// <summary>A manifest after inflation, and any other source file.</summary>
    public const long TextBytes = 16 * Megabyte;

    public const int XmlDepth = 64;
    public const int XmlElements = 200_000;
    public const int XmlAttributes = 1000;
    public const int Splits = 256;
    public const int Warnings = 200;

    /// <summary>References to references, and the parents of a style. It also ends cycles.</summary>
    public const int ReferenceDepth = 64;

    public static string Exceeded(string what, long limit) => $"{what} is larger than the limit of {limit / Megabyte} MB";
}
