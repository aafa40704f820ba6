using Microsoft.AspNetCore.Http;

namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>The files of the folder Page, which are embedded in this assembly.</summary>
internal static class PageFiles
{
    public static async Task SendAsync(HttpContext context)
    {
        var name = context.Request.Path.Value is null or "" or "/" ? "/index.html" : context.Request.Path.Value;
        await using var file = typeof(PageFiles).Assembly.GetManifestResourceStream(name)
            ?? throw new HttpError(404, "There is no such page.");
        context.Response.ContentLength = file.Length;
        context.Response.ContentType = Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "text/javascript; charset=utf-8",
        };
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
