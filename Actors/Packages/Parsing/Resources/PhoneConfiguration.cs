using System.Buffers.Binary;
using System.Globalization;

namespace AndroidActors.Actors.Packages.Parsing.Resources;

/// <summary>Ranks resource configurations for the device: an en-US phone on API 29, upright, by day.</summary>
internal static class PhoneConfiguration
{
    public const int Sdk = 29;
    public const long NoMatch = -1;

    private const int WidthDp = 411, HeightDp = 659, Density = 420;

    // Where a compiled configuration holds each qualifier.
    private const int Size = 52, Carrier = 4, Language = 8, Region = 10, Orientation = 12, Touchscreen = 13, Dpi = 14;
    private const int Keyboard = 16, Navigation = 17, Input = 18, Gender = 19, Version = 24, Layout = 28, UiMode = 29;
    private const int SmallestWidth = 30, Width = 32, Height = 34, Script = 36, Variant = 40, Round = 48, Color = 49;

    /// <summary>Higher is better. Qualifiers count in Android's order of precedence.</summary>
    public static long Rank(ReadOnlySpan<byte> compiled)
    {
        var c = new byte[Size];
        compiled[..Math.Min(Size, compiled.Length)].CopyTo(c);
        var rank = 0L;
        var matches = Word(Carrier) == 0 && Word(Carrier + 2) == 0 && c[Gender] == 0 && c[Variant] == 0
            && (c[Language] == 0 || c.AsSpan(Language).StartsWith("en"u8))
            && (c[Script] == 0 || c.AsSpan(Script).StartsWith("Latn"u8));

        // American English prefers the default resources to another region's English.
        UpTo(c[Language] == 0 ? 1 : c[Region] == 0 ? 2 : c.AsSpan(Region).StartsWith("US"u8) ? 3 : 0, 3);
        Only(c[Layout] & 0xc0, 0x40);
        UpTo(Word(SmallestWidth), WidthDp);
        matches &= Word(Width) <= WidthDp && Word(Height) <= HeightDp;
        UpTo(Word(Width) + Word(Height), WidthDp + HeightDp);

        // A normal screen takes small resources only when there are no default ones.
        UpTo((c[Layout] & 0x0f) switch { 0 => 1, 1 => 0, var size => size }, 2);
        Only(c[Layout] & 0x30, 0x10);
        Only(c[Round] & 0x03, 1);
        Only(c[Color] & 0x03, 1);
        Only(c[Color] & 0x0c, 4);
        Only(c[Orientation], 1);
        Only(c[UiMode] & 0x0f, 1);
        Only(c[UiMode] & 0x30, 0x10);
        UpTo(Word(Dpi) == 0xfffe ? 1000 : Math.Max(0, 999 - Math.Abs((Word(Dpi) == 0 ? 160 : Word(Dpi)) - Density)), 1000);
        Only(c[Touchscreen], 3);
        Only((c[Input] & 0x03) == 1 ? 3 : c[Input] & 0x03, 3);
        Only(c[Keyboard], 1);
        Only(c[Input] & 0x0c, 8);
        Only(c[Navigation], 1);
        UpTo(Word(Version), Sdk);
        return matches ? rank : NoMatch;

        int Word(int at) => BinaryPrimitives.ReadUInt16LittleEndian(c.AsSpan(at));

        void Only(int value, int device) => UpTo(value == 0 ? 0 : value == device ? 1 : 2, 1);

        void UpTo(int value, int device)
        {
            matches &= value <= device;
            rank = (rank * (device + 1)) + Math.Min(value, device);
        }
    }

    /// <summary>The same for a folder name such as <c>values-en-v21</c>.</summary>
    public static long RankFolder(string name)
    {
        var c = new byte[Size];
        foreach (var qualifier in name.ToLowerInvariant().Replace("-b+en+", "-en-r").Replace("-b+en", "-en").Split('-').AsSpan(1))
        {
            // Any other qualifier is one that the phone does not have.
            var (at, bits) = qualifier switch
            {
                "en" => (Language, 'e' | ('n' << 8)),
                "rus" => (Region, 'U' | ('S' << 8)),
                ['r', _, _] => (Region, 1),
                "ldltr" => (Layout, 0x40),
                "small" => (Layout, 1),
                "normal" => (Layout, 2),
                "notlong" => (Layout, 0x10),
                "notround" => (Round, 1),
                "port" => (Orientation, 1),
                "notnight" => (UiMode, 0x10),
                "finger" => (Touchscreen, 3),
                "nokeys" => (Keyboard, 1),
                "nonav" => (Navigation, 1),
                ['s', 'w', .. var dp, 'd', 'p'] => (SmallestWidth, Number(dp)),
                ['w', .. var dp, 'd', 'p'] => (Width, Number(dp)),
                ['h', .. var dp, 'd', 'p'] => (Height, Number(dp)),
                ['v', .. var level] => (Version, Number(level)),
                _ => (Carrier, 1),
            };
            c[at] |= (byte)bits;
            c[at + 1] |= (byte)(bits >> 8);
        }

        return Rank(c);
    }

    private static int Number(string digits) =>
        ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : ushort.MaxValue;
}
