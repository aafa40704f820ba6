using System.Buffers;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>
/// One write, as the journal has it: <c>{"format":1,"sha256":"...","entry":{"key":"...","type":"...","value":...}}</c>.
/// A null value is a deletion.
/// </summary>
internal sealed record StoredEntry(string Key, object? Value, byte[] Json)
{
    /// <summary>The version of the stored form that this release writes. It reads every version up to it.</summary>
    public const int Format = 1;

    public static StoredEntry Of(string key, object? value)
    {
        var entry = WriteObject(writer =>
        {
            writer.WriteString("key", key);
            StoredJson.Write(writer, value);
        });
        return new(key, value, WriteObject(writer =>
        {
            writer.WriteNumber("format", Format);
            writer.WriteString("sha256", Digest(entry));
            writer.WritePropertyName("entry");
            writer.WriteRawValue(entry, skipInputValidation: true);
        }));
    }

    /// <summary>A snapshot: a JSON array of entries.</summary>
    public static byte[] Join(IEnumerable<StoredEntry> entries) => Write(writer =>
    {
        writer.WriteStartArray();
        foreach (var entry in entries)
            writer.WriteRawValue(entry.Json, skipInputValidation: true);
        writer.WriteEndArray();
    });

    /// <summary>Reads one entry, or a snapshot's.</summary>
    /// <exception cref="InvalidDataException">They are of a newer format, or damaged.</exception>
    public static StoredEntry[] Parse(byte[] json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            return root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray().Select(Parse)] : [Parse(root)];
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException
                or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"it is damaged: an entry cannot be read ({exception.Message})", exception);
        }
    }

    private static StoredEntry Parse(JsonElement stored)
    {
        if (stored.GetProperty("format").GetInt32() is var format and > Format)
            throw new InvalidDataException(
                $"a newer release wrote it, in format {format}. This one reads formats up to {Format}");
        var entry = stored.GetProperty("entry");
        return Digest(JsonMarshal.GetRawUtf8Value(entry)) == stored.GetProperty("sha256").GetString()
            ? new(entry.GetProperty("key").GetString()!, StoredJson.Read(entry), JsonMarshal.GetRawUtf8Value(stored).ToArray())
            : throw new InvalidDataException("it is damaged: an entry does not match its checksum");
    }

    private static string Digest(ReadOnlySpan<byte> json) => Convert.ToHexStringLower(SHA256.HashData(json));

    private static byte[] WriteObject(Action<Utf8JsonWriter> members) => Write(writer =>
    {
        writer.WriteStartObject();
        members(writer);
        writer.WriteEndObject();
    });

    private static byte[] Write(Action<Utf8JsonWriter> content)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
            content(writer);
        return buffer.WrittenSpan.ToArray();
    }
}
