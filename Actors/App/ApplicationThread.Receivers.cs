using AndroidActors.Actors.App.Broadcasts;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

internal sealed partial class ApplicationThread : IReceiverThread
{
    public void ScheduleReceiver(ApplicationInfo application, ComponentName receiver, BroadcastDelivery delivery) =>
        Main.Receivers.Schedule(application, receiver, delivery);

    public void ScheduleRegisteredReceiver(int receiver, BroadcastDelivery delivery) =>
        Main.Receivers.Schedule(receiver, delivery);
}

internal sealed partial class ActivityThread
{
    /// <summary>Safe on any thread.</summary>
    public ReceiverClient Receivers => LazyInitializer.EnsureInitialized(ref field, () => new ReceiverClient(this));
}
