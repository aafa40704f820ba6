using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

internal sealed partial class ApplicationThread : IProviderThread
{
    public void ScheduleInstallProvider(ProviderLaunch provider) =>
        main.Post(MainMessage.InstallProvider, provider.Info.Name, () => main.Providers.InstallAsync([provider]));

    public void ScheduleContentChange(int observer, AndroidUri uri, int originUid) =>
        main.Providers.Dispatch(observer, uri, originUid);
}
