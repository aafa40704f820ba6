using System.Text;
using System.Text.Unicode;
using System.Xml;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>The one place where source files are decoded.</summary>
internal static class SourceText
{
    public static long LengthOf(FileInfo file) =>
        file.Exists && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true } target
            ? target.Length
            : 0;

    public static bool LooksLikeXml(ReadOnlySpan<byte> start) =>
        !start.IsEmpty && EncodingOf(start).GetString(start).AsSpan().TrimStart("\ufeff \t\r\n") is [] or ['<', ..];

    /// <summary>Empty for a file that is absent, or that is a pipe or a device.</summary>
    public static string Read(string path)
    {
        if (LengthOf(new FileInfo(path)) == 0)
            return "";
        using var file = File.OpenRead(path);
        return Read(file, path);
    }

    public static string Read(Stream stream, string name)
    {
        if (stream.Length > ParseLimits.TextBytes)
            throw new InvalidDataException(ParseLimits.Exceeded(name, ParseLimits.TextBytes));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var encoding = EncodingOf(bytes);

        // Only XML is held to its encoding: a stray byte in a script's comment does no harm.
        if (encoding == Encoding.UTF8 && !Utf8.IsValid(bytes) && LooksLikeXml(bytes.AsSpan(0, Math.Min(512, bytes.Length))))
            encoding = Declared(bytes);
        return encoding.GetString(bytes).TrimStart('\ufeff');
    }

    /// <summary>Resource files may declare entities. Their expansion is bounded, and none opens another file.</summary>
    public static XmlReader OpenXml(string text, bool entities)
    {
        // The reader's time grows with the square of a tag's attributes, so they are counted first.
        // Rows of equals signs, as in comments, do not count.
        foreach (var tag in text.AsSpan().Split('<'))
        {
            if (text.AsSpan(tag).Count('=') - (2 * text.AsSpan(tag).Count("==")) > ParseLimits.XmlAttributes)
                throw new InvalidDataException($"an element has more attributes than the limit of {ParseLimits.XmlAttributes}");
        }

        // A declaration must come first, but pasted text often has blank lines before it, and those count as lines.
        var body = text.AsSpan().TrimStart("\ufeff \t\r\n");
        var settings = new XmlReaderSettings
        {
            DtdProcessing = entities ? DtdProcessing.Parse : DtdProcessing.Ignore,
            MaxCharactersFromEntities = ParseLimits.Megabyte,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = text.AsSpan(0, text.Length - body.Length).Count('\n'),
        };
        return XmlReader.Create(new StringReader(text[^body.Length..]), settings);
    }

    /// <summary>By the byte-order mark, or else by where the zero bytes of the first character lie.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xff, 0xfe, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    /// <summary>The code page that the XML declaration names, for a file that is not UTF-8.</summary>
    private static Encoding Declared(byte[] bytes)
    {
        var words = Encoding.Latin1.GetString(bytes, 0, Math.Min(200, bytes.Length)).Split('>')[0]
            .Split([' ', '=', '"', '\'', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var name = words.SkipWhile(word => word != "encoding").Skip(1).FirstOrDefault() ?? "";
        if (name.ToUpperInvariant() is "ISO-8859-1" or "LATIN1")
            return Encoding.Latin1;
        Utf8.ToUtf16(bytes, new char[bytes.Length], out var valid, out _, replaceInvalidSequences: false);
        return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? throw new InvalidDataException(
            $"line {bytes.AsSpan(0, valid).Count((byte)'\n') + 1} is not UTF-8: save the file as UTF-8, or declare its encoding");
    }
}
