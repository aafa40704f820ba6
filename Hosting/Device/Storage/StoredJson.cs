using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>
/// How a stored value becomes JSON. The names of its type, properties and enum members are part of the format: to change one,
/// raise <see cref="StoredEntry.Format"/> and migrate.
/// </summary>
internal static class StoredJson
{
    private static readonly ImmutableArray<(string Name, Type Type)> Plain =
    [
        ("string", typeof(string)), ("bool", typeof(bool)), ("int", typeof(int)), ("long", typeof(long)),
        ("float", typeof(float)), ("double", typeof(double)), ("byte", typeof(byte)), ("short", typeof(short)),
        ("char", typeof(char)), ("duration", typeof(TimeSpan)),
    ];

    private static readonly ImmutableArray<(string Name, Type Type)> Collections =
        [("list", typeof(ImmutableList<>)), ("array", typeof(ImmutableArray<>)), ("set", typeof(ImmutableHashSet<>))];

    private static readonly ILookup<string, Type> MessageTypes =
        typeof(Intent).Assembly.GetTypes().Where(type => !type.IsNested).ToLookup(type => type.Name);

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        // A member that this release does not know would be lost at the next write.
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepStateOnly } },
        Converters = { new UriConverter(), new BundleConverter(), new EnumConverter() },
    };

    /// <summary>Writes the members <c>type</c> and <c>value</c> of the current object.</summary>
    public static void Write(Utf8JsonWriter writer, object? value)
    {
        writer.WriteString("type", value is null ? null : NameOf(value.GetType()));
        writer.WritePropertyName("value");
        JsonSerializer.Serialize(writer, value, value?.GetType() ?? typeof(object), Options);
    }

    public static object? Read(JsonElement element) =>
        element.GetProperty("type").GetString() is { } type
            ? element.GetProperty("value").Deserialize(TypeOf(type), Options)
            : null;

    private static string NameOf(Type type) => type switch
    {
        _ when Plain.FirstOrDefault(entry => entry.Type == type).Name is { } name => name,
        { IsSZArray: true } => NameOf(type.GetElementType()!) + "[]",
        { GenericTypeArguments: [var item] }
            when Collections.FirstOrDefault(entry => entry.Type == type.GetGenericTypeDefinition()).Name is { } name =>
            $"{name} of {NameOf(item)}",
        { GenericTypeArguments: [var key, var item] }
            when key == typeof(string) && type.GetGenericTypeDefinition() == typeof(ImmutableDictionary<,>) =>
            $"map of {NameOf(item)}",
        _ when MessageTypes[type.Name].SequenceEqual([type]) => type.Name,
        _ => throw new NotSupportedException($"a value of type {type} cannot be stored"),
    };

    private static Type TypeOf(string name) => name.Split(" of ", 2) switch
    {
        ["map", var item] => typeof(ImmutableDictionary<,>).MakeGenericType(typeof(string), TypeOf(item)),
        [var kind, var item] when Collections.FirstOrDefault(entry => entry.Name == kind).Type is { } collection =>
            collection.MakeGenericType(TypeOf(item)),
        _ when name.EndsWith("[]", StringComparison.Ordinal) => TypeOf(name[..^2]).MakeArrayType(),
        _ => Plain.FirstOrDefault(entry => entry.Name == name).Type
            ?? MessageTypes[name].FirstOrDefault()
            ?? throw new JsonException($"unknown type '{name}'"),
    };

    /// <summary>Computed properties are left out, and internal ones that can be set are put in.</summary>
    private static void KeepStateOnly(JsonTypeInfo info)
    {
        if (info.Kind != JsonTypeInfoKind.Object)
            return;
        foreach (var computed in info.Properties
            .Where(property => property.Set is null && property.AssociatedParameter is null).ToArray())
            info.Properties.Remove(computed);
        foreach (var hidden in info.Type.GetProperties(BindingFlags.Instance | BindingFlags.NonPublic)
            .Where(property => property.CanWrite))
        {
            var property = info.CreateJsonPropertyInfo(hidden.PropertyType, JsonNamingPolicy.CamelCase.ConvertName(hidden.Name));
            (property.Get, property.Set) = (hidden.GetValue, hidden.SetValue);
            info.Properties.Add(property);
        }
    }

    private sealed class UriConverter : JsonConverter<AndroidUri>
    {
        public override AndroidUri Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            AndroidUri.Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, AndroidUri value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }

    private sealed class BundleConverter : JsonConverter<Bundle>
    {
        public override Bundle Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonElement.ParseValue(ref reader).EnumerateObject()
                .Aggregate(Bundle.Empty, (bundle, entry) => bundle.With(entry.Name, StoredJson.Read(entry.Value)));

        public override void Write(Utf8JsonWriter writer, Bundle value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (var key in value.Keys)
            {
                writer.WriteStartObject(key);
                StoredJson.Write(writer, value.Get<object>(key));
                writer.WriteEndObject();
            }
            writer.WriteEndObject();
        }
    }

    /// <summary>Flags are Android's numbers. Other enums go by name, so that a new member does not shift the old ones.</summary>
    private sealed class EnumConverter : JsonConverterFactory
    {
        private readonly JsonStringEnumConverter _byName = new();

        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.IsEnum && !typeToConvert.IsDefined(typeof(FlagsAttribute));

        public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            _byName.CreateConverter(typeToConvert, options);
    }
}
