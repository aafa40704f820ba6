using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace Shopping;

public enum Payment { Cash, Card }

public sealed record Item(string Name, int Count);

public sealed record Receipt(decimal Total, Payment Payment);

public interface ITill
{
    Task<Receipt> PayAsync(IReadOnlyList<Item> items, Payment payment);
}

[Service(Process = ":till")]
public sealed class Till : Service, ITill
{
    public Task<Receipt> PayAsync(IReadOnlyList<Item> items, Payment payment) =>
        Task.FromResult(new Receipt(items.Sum(item => item.Count * 1.25m), payment));

    protected override Task<BinderHandle?> OnBindAsync(Intent intent) =>
        Task.FromResult<BinderHandle?>(Binder.Export<ITill>(this));
}
