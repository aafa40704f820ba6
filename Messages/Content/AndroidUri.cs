using System.Globalization;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>A URI as Android reads it: any text is accepted, and nothing is normalised.</summary>
public sealed record AndroidUri : IParcelable
{
    private readonly string _text;

    private AndroidUri(string text) => _text = text;

    /// <summary>Everything before the first colon, in its own case; null without a colon.</summary>
    public string? Scheme => Colon < 0 ? null : _text[..Colon];

    /// <summary>Whether there is a scheme and no slash after it, as in <c>mailto:a@b</c>. Such a URI has no path.</summary>
    public bool IsOpaque => Colon >= 0 && !Body.StartsWith('/');

    /// <summary>The decoded text between the scheme and the fragment.</summary>
    public string SchemeSpecificPart => Decode(Body);

    /// <summary>The decoded <c>user@host:port</c>; null unless <c>//</c> follows the scheme.</summary>
    public string? Authority => EncodedAuthority is { } authority ? Decode(authority) : null;

    /// <summary>The decoded host, in its own case; null without an authority.</summary>
    public string? Host => HostAndPort.Host is { } host ? Decode(host) : null;

    /// <summary>The port, or -1.</summary>
    public int Port => int.TryParse(HostAndPort.Port, NumberStyles.None, CultureInfo.InvariantCulture, out var port) ? port : -1;

    /// <summary>The decoded path, which may be empty; null for an opaque URI.</summary>
    public string? Path => EncodedPath is { } path ? Decode(path) : null;

    /// <summary>The decoded parts of the path. Empty ones are left out.</summary>
    public ImmutableArray<string> PathSegments =>
        [.. (EncodedPath ?? "").Split('/', StringSplitOptions.RemoveEmptyEntries).Select(Decode)];

    /// <summary>The last of <see cref="PathSegments"/>, or null.</summary>
    public string? LastPathSegment => PathSegments.LastOrDefault();

    /// <summary>The decoded text between <c>?</c> and the fragment, or null.</summary>
    public string? Query => EncodedQuery is { } query ? Decode(query) : null;

    /// <summary>The decoded text after <c>#</c>, or null.</summary>
    public string? Fragment => Hash < 0 ? null : Decode(_text[(Hash + 1)..]);

    int IParcelable.ParcelSize => 4 + ParcelValue.SizeOf(_text);

    private int Colon => _text.IndexOf(':');

    private int Hash => _text.IndexOf('#', Colon + 1);

    private string Body => _text[(Colon + 1)..(Hash < 0 ? _text.Length : Hash)];

    // A backslash ends the authority, as it does in browsers.
    private string? EncodedAuthority => Body is ['/', '/', .. var rest] ? Before(rest, "/\\?") : null;

    private string? EncodedPath => IsOpaque ? null : Before(Body[(EncodedAuthority?.Length + 2 ?? 0)..], "?");

    private string? EncodedQuery => Body.Split('?', 2) is [_, var query] ? query : null;

    private (string? Host, string? Port) HostAndPort
    {
        get
        {
            if (EncodedAuthority is not { } authority)
                return default;
            var server = authority[(authority.LastIndexOf('@') + 1)..];
            var last = server.AsSpan().LastIndexOfAnyExceptInRange('0', '9');
            return last >= 0 && server[last] == ':' ? (server[..last], server[(last + 1)..]) : (server, null);
        }
    }

    /// <summary>Wraps the text. Never fails.</summary>
    public static AndroidUri Parse(string text) => new(text);

    /// <summary>Decodes <c>%</c> escapes as UTF-8. A broken escape becomes U+FFFD.</summary>
    public static string Decode(string text) => UriCodec.Decode(text);

    /// <summary>Escapes everything but letters, digits and <c>_-!.~'()*</c>.</summary>
    public static string Encode(string text) => UriCodec.Encode(text);

    /// <summary>The first value of this query parameter, with <c>+</c> read as a space; null if there is none.</summary>
    /// <exception cref="NotSupportedException">The URI is opaque.</exception>
    public string? GetQueryParameter(string key)
    {
        if (IsOpaque)
            throw new NotSupportedException("This isn't a hierarchical URI.");
        var name = Encode(key);
        var pair = EncodedQuery?.Split('&').Select(text => text.Split('=', 2)).FirstOrDefault(parts => parts[0] == name);
        return pair is null ? null : Decode(pair.ElementAtOrDefault(1)?.Replace('+', ' ') ?? "");
    }

    /// <summary>The text as it was given.</summary>
    public override string ToString() => _text;

    /// <summary>The form for logs, which hides numbers, addresses and web paths.</summary>
    internal string ToSafeString() => Scheme?.ToLowerInvariant() switch
    {
        null => SchemeSpecificPart,
        "tel" or "sip" or "sms" or "smsto" or "mailto" or "nfc" =>
            $"{Scheme}:{string.Concat(SchemeSpecificPart.Select(c => c is '-' or '@' or '.' ? c : 'x'))}",
        "http" or "https" or "ftp" or "rtsp" => $"{Scheme}://{Host}{(Port < 0 ? "" : $":{Port}")}/...",
        _ => $"{Scheme}:{SchemeSpecificPart}",
    };

    private static string Before(string text, string stops) =>
        text.AsSpan().IndexOfAny(stops) is >= 0 and var end ? text[..end] : text;
}
