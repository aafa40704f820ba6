using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Binder;

/// <summary>A Handler, as other processes reach it.</summary>
[BinderInterface("android.os.IMessenger")]
internal interface IMessenger
{
    void Send(int what, int arg1, int arg2, object? obj, Bundle data, BinderHandle? replyTo);
}
