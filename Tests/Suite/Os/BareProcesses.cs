using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Os;

/// <summary>
/// Processes forked straight from the zygote, so that no limit of the activity manager applies. Their service manager never
/// answers, so they stay just short of attaching.
/// </summary>
internal static class BareProcesses
{
    /// <summary>Returns the zygote's answers.</summary>
    public static async Task<object[]> ForkAsync(AndroidDevice device, int count, Func<ForkRequest, ForkRequest>? change = null)
    {
        var rows = (await device.Shell.Processes.ListAsync()).Value;
        var zygote = rows.Single(row => row.Identity.Name == "zygote");
        var systemServer = rows.Single(row => row.Identity.Name == "system_server").Actor;
        var silent = device.Host.Environment with { ServiceManager = new Mailslot() };
        var request = new ForkRequest(Uids.System, Uids.LastApp, [], "bare", ForkRequest.ActivityThread, -1, silent, systemServer)
        {
            ParentPid = zygote.Identity.Pid,
        };
        var answers = new Mailslot();
        for (var i = 0; i < count; i++)
            zygote.Actor.Tell(change?.Invoke(request) ?? request, answers);
        Assert.True(await device.SettleAsync());
        return answers.Messages;
    }
}
