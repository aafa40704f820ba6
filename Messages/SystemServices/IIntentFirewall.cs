using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The intent firewall's rule files. For the shell.</summary>
[BinderInterface("com.android.server.firewall.IntentFirewall", "ifw")]
internal interface IIntentFirewall
{
    /// <summary>Completes once the rules are in storage and in force. Null removes the file.</summary>
    /// <exception cref="ArgumentException">They are malformed, and nothing has changed.</exception>
    Task PutAsync(string name, string? xml);
}
