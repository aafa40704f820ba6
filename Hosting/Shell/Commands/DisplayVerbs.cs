using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>display</c> plugs displays in and out. <c>wm</c> prints their sizes.</summary>
internal static class DisplayVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("display list", "", "Lists the displays", ListAsync),
        new("display add", "[WIDTHxHEIGHT/DPI]", "Plugs in a display, and prints its id", AddAsync),
        new("display remove", "ID", "Unplugs it. Its tasks move to the default display", RemoveAsync),
        new("wm size", "[-d ID]", "Prints a display's size",
            call => ShowAsync(call, d => $"Physical size: {d.Width}x{d.Height}")),
        new("wm density", "[-d ID]", "Prints its density", call => ShowAsync(call, d => $"Physical density: {d.Density}")),
    ];

    private static async Task ListAsync(Call call)
    {
        call.Args.End();
        call.Print((await (await call.ServiceAsync<IDisplayManager>()).GetDisplaysAsync())
            .Select(display => $"{display.Id} {display.Width}x{display.Height}/{display.Density} {display.Name}"));
    }

    private static async Task AddAsync(Call call)
    {
        var mode = call.Args.IsEmpty ? "1920x1080/160" : call.Only("WIDTHxHEIGHT/DPI");
        call.Print($"{await (await call.ServiceAsync<IDisplayManager>()).AddDisplayAsync(mode)}");
    }

    private static async Task RemoveAsync(Call call)
    {
        var id = call.Args.NextInt("ID");
        call.Args.End();
        await (await call.ServiceAsync<IDisplayManager>()).RemoveDisplayAsync(id);
    }

    private static async Task ShowAsync(Call call, Func<DisplayInfo, string> text)
    {
        var id = call.Args.Take("-d") ? call.Args.NextInt("ID") : DisplayInfo.Default;
        if (!call.Args.IsEmpty)
            throw call.Error("an override is not modelled");
        var displays = await (await call.ServiceAsync<IDisplayManager>()).GetDisplaysAsync();
        call.Print(text(Array.Find(displays, display => display.Id == id) ?? throw call.Error($"display {id} does not exist")));
    }
}
