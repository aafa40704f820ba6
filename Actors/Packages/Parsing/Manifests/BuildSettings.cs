namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>What a build adds to a source manifest. Each value that is set wins over the manifest's own.</summary>
internal sealed record BuildSettings
{
    public static BuildSettings Compiled { get; } = new();

    public string? ApplicationId { get; init; }

    /// <summary>What relative class names are relative to.</summary>
    public string? Namespace { get; init; }

    public int? MinSdk { get; init; }
    public int? TargetSdk { get; init; }
    public int? VersionCode { get; init; }
    public string? VersionName { get; init; }

    public bool FromSource { get; init; }

    /// <summary>Libraries would complete this manifest, so a component that lacks a part is no error.</summary>
    public bool Unmerged { get; init; }
}
