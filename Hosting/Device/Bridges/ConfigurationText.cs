using System.Text.Json;
using Akka.Configuration.Hocon;
using Microsoft.Extensions.Configuration;

namespace AndroidActors.Hosting.Device.Bridges;

/// <summary>Writes a section of a .NET configuration as HOCON. Keys and values are quoted, so that they stay text.</summary>
internal static class ConfigurationText
{
    public static string Of(IConfiguration section) => "android " + Section(section, DeviceConfig.Defaults.GetValue("android"));

    private static string Section(IConfiguration section, HoconValue? standard)
    {
        var known = standard?.IsObject() == true ? standard.GetObject().Items : [];
        return "{\n" + string.Concat(section.GetChildren().Select(child =>
        {
            var key = known.Keys.FirstOrDefault(name => Plain(name) == Plain(child.Key)) ?? child.Key;
            return $"{JsonSerializer.Serialize(key)} = {Value(child, known.GetValueOrDefault(key))}\n";
        })) + "}";
    }

    private static string Value(IConfigurationSection section, HoconValue? standard)
    {
        var children = section.GetChildren().ToArray();
        if (standard?.IsObject() == false && standard.IsArray() && string.IsNullOrEmpty(section.Value))
            return $"[{string.Join(", ", children.Select(child => JsonSerializer.Serialize(child.Value ?? "")))}]";
        if (children.Length > 0 || (standard?.IsObject() == true && section.Value is null))
            return Section(section, standard);
        // JSON's true arrives as "True".
        return JsonSerializer.Serialize(
            section.Value is "True" or "False" ? section.Value.ToLowerInvariant() : section.Value ?? "");
    }

    private static string Plain(string key) => key.Replace("-", "", StringComparison.Ordinal).ToUpperInvariant();
}
