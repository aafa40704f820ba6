using AndroidActors.Messages.Binder;

namespace AndroidActors.Tests.Os;

/// <summary>A Binder interface with one method of each kind.</summary>
[BinderInterface("test.IRemote")]
internal interface IRemote
{
    Task<object?> CallAsync(object? value);

    [Oneway]
    Task SendAsync(object? value);

    void Send(object? value);

    Task<object?> CallWithAsync(IRemote other, object? value);
}

/// <summary>Serves every method with one function. <c>other</c> is null unless the caller passed an object.</summary>
internal sealed class Remote(Func<object?, IRemote?, Task<object?>> serve) : IRemote
{
    public Remote(Func<object?, object?> serve) : this((value, _) => Task.FromResult(serve(value)))
    {
    }

    public Task<object?> CallAsync(object? value) => serve(value, null);

    public Task SendAsync(object? value) => serve(value, null);

    public void Send(object? value) => serve(value, null);

    public Task<object?> CallWithAsync(IRemote other, object? value) => serve(value, other);
}
