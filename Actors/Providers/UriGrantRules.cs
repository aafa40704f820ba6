using System.Security;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Providers;

/// <summary>What comes of a request to grant a URI, and why.</summary>
internal sealed record GrantDecision(ImmutableArray<UriGrant> Grants, string Reason);

/// <summary>Who may grant which URI, and what a grant covers.</summary>
internal static class UriGrantRules
{
    public const IntentFlags Access = GrantReadUriPermission | GrantWriteUriPermission;
    public const IntentFlags AllModes = Access | GrantPersistableUriPermission | GrantPrefixUriPermission;

    /// <summary>
    /// Reading and writing are granted apart. This gives <see cref="UriGrant.Write"/> for each that the flags name.
    /// </summary>
    public static bool[] Modes(IntentFlags flags) => Array.FindAll([false, true], write => flags.HasFlag(Flag(write)));

    public static IntentFlags Flag(bool write) => write ? GrantWriteUriPermission : GrantReadUriPermission;

    /// <summary>
    /// Whether these grants give every mode asked for. Only one that may be kept lets its holder offer that in turn.
    /// </summary>
    public static bool Cover(IEnumerable<UriGrant> held, AndroidUri uri, IntentFlags flags) =>
        Modes(flags).All(write => held.Any(grant => grant.Write == write
            && (grant.Prefix
                ? ProviderRules.IsAtOrBelow(uri, grant.Uri)
                : grant.Uri == uri && !flags.HasFlag(GrantPrefixUriPermission))
            && (grant.Persistence != Persistence.None || !flags.HasFlag(GrantPersistableUriPermission))));

    /// <summary>Whether the uid needs no grant for these modes.</summary>
    public static bool HasOwnAccess(PackageIndex index, InstalledProvider provider, AndroidUri uri, int uid, IntentFlags flags) =>
        Modes(flags).All(write => ProviderRules.AccessDenial(index, provider, uri, uid, write) is null);

    /// <param name="index">The packages.</param>
    /// <param name="granter">The uid that grants.</param>
    /// <param name="held">The grants that it has itself.</param>
    /// <param name="targetPackage">Who is to get the grant.</param>
    /// <param name="uri">The URI.</param>
    /// <param name="flags">The Grant flags.</param>
    /// <exception cref="SecurityException">The provider does not allow it, or the granter has no such access itself.</exception>
    public static GrantDecision Decide(
        PackageIndex index, int granter, IEnumerable<UriGrant> held, string targetPackage, AndroidUri uri, IntentFlags flags)
    {
        GrantDecision None(string cause) => new([], $"No grant of {uri} was made: {cause}");
        if ((flags & Access) == 0 || uri.Scheme != "content")
            return None("only the reading or writing of a content: URI can be granted");
        if (Uids.IsRootOrSystem(granter))
            return None("the system grants nothing in its own name");
        if (ProviderRules.Find(index, uri.Authority) is not { Info: var info } provider)
            return None("no provider has its authority");
        if (index.Find(targetPackage) is not { } target)
            return None($"{targetPackage} is not installed");

        var (persistable, prefix) = (flags.HasFlag(GrantPersistableUriPermission), flags.HasFlag(GrantPrefixUriPermission));
        if (HasOwnAccess(index, provider, uri, target.Uid, flags))
        {
            // The target must still be able to take what it was offered, though what it takes adds nothing to its access today.
            if (!persistable)
                return None($"{targetPackage} has that access anyway");
        }
        else if (!info.GrantUriPermissions)
        {
            throw new SecurityException(
                $"Provider {info.Name.Flatten()} does not allow granting of Uri permissions "
                + $"(uri {Text(uri, target.Uid, prefix)})");
        }
        else if (!info.GrantablePaths.IsEmpty && !info.GrantablePaths.Any(path => path.Matches(uri.Path)))
        {
            throw new SecurityException(
                $"Provider {info.Name.Flatten()} does not allow granting of permission to path of "
                + $"Uri {Text(uri, target.Uid, prefix)}");
        }
        else if (!HasOwnAccess(index, provider, uri, granter, flags) && !Cover(held, uri, flags))
        {
            throw new SecurityException($"UID {granter} does not have permission to {Text(uri, target.Uid, prefix)}");
        }

        return new(
            [
                .. Modes(flags).Select(write => new UriGrant(uri, write, info.Name.Package, targetPackage, target.Uid)
                {
                    Prefix = prefix,
                    Persistence = persistable ? Persistence.Offered : Persistence.None,
                }),
            ],
            $"{targetPackage} may {string.Join(" and ", Modes(flags).Select(write => write ? "write" : "read"))} {uri}"
                + (prefix ? " and all below it" : ""));
    }

    public static string Text(AndroidUri uri, int uid, bool prefix = false) =>
        $"{uri} [user {Uids.User(uid)}]{(prefix ? " [prefix]" : "")}";
}
