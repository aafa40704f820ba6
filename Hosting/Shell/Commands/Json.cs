using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The <c>--json</c> form of a command.</summary>
internal static class Json
{
    // Nested classes have a $ or + in their names, and nobody puts this output into a page.
    private static readonly JsonSerializerOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Reads the command's only option.</summary>
    public static bool IsWanted(Call call)
    {
        var wanted = call.Args.Take("--json");
        call.Args.End();
        return wanted;
    }

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static string Text(JsonNode node) => node.ToJsonString(Options);
}
