using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Providers;

/// <summary>What <c>content</c> does as the shell, and <c>app content</c> as an app.</summary>
internal sealed record ContentCommand(ContentAction Action, AndroidUri Uri) : AppCommand
{
    public Bundle Values { get; init; } = Bundle.Empty;
    public ImmutableArray<string> Projection { get; init; } = [];
    public string? Where { get; init; }
    public string? Sort { get; init; }
    public string? Method { get; init; }
    public string? Arg { get; init; }

    /// <summary>The package that a grant is for.</summary>
    public string? Target { get; init; }

    public IntentFlags Modes { get; init; } = IntentFlags.GrantReadUriPermission;
    public bool Unstable { get; init; }
    public bool Descendants { get; init; }
}

internal enum ContentAction { Query, Insert, Update, Delete, Call, GetType, Hold, Release, Observe, Grant, Revoke, Take }
