using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Packages;

/// <summary>A component that an intent resolves to, with the keys that order it among the others.</summary>
internal sealed record ResolveInfo(ComponentInfo Component, int Priority, int Match, bool IsDefault, bool IsSystem) : IParcelable;
