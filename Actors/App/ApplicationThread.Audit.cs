using AndroidActors.Actors.Audit;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.App;

internal sealed partial class ApplicationThread
{
    // Not through the Handler, where it would wait for a busy app and then run the idle handlers.
    public Task<Blob<AppHoldings>> DescribeHoldingsAsync() => RecordWalk.OnActorAsync(Main.Looper.Actor, thread =>
    {
        List<string> components = [.. Main.Services.All.Select(_ => "a service")];
        Dictionary<string, int> census = [];
        var walk = new RecordWalk((_, _) => { }, census);
        walk.From(Main);
        walk.From(Main.Process);
        walk.From(thread);
        components.AddRange(
            Main.Activities.Records.Select(record => $"activity {record.Token} {record.Component} {record.State}"));
        return new Blob<AppHoldings>(new([.. components], thread.IsWaiting, census.ToImmutableDictionary()));
    });
}
