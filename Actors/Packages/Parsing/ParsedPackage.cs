using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>A package as read, and what had to be assumed or left out.</summary>
internal sealed record ParsedPackage(PackageInfo Info, ImmutableArray<string> Warnings);
