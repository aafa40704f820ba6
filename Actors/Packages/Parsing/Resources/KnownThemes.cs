namespace AndroidActors.Actors.Packages.Parsing.Resources;

/// <summary>The themes that apps inherit from and do not contain.</summary>
/// <remarks>The framework's are those of Android 10's framework-res.apk on a phone; a test compares all of them.</remarks>
internal static class KnownThemes
{
    private const string FrameworkPrefix = "@android:style/";

    public static Style? Find(ResourceValue reference)
    {
        if (reference.Text is not { } name)
            return reference.Data >>> 16 == 0x0103 ? FrameworkById(reference.Data & 0xffff) : null;
        return name.StartsWith(FrameworkPrefix, StringComparison.Ordinal)
            ? FrameworkByName(name[FrameworkPrefix.Length..].Split('.'))
            : LibraryByName(name[(name.IndexOf('/') + 1)..].Split('.'));
    }

    private static Style FrameworkById(int entry) => entry switch
    {
        0x0f or 0x10 or 0x11 or 0x55 or 0x61 or 0x62 => Root(translucent: true, floating: false),
        0x54 or 0x59 or 0x5a or 0x7b or 0x7c or 0x7f or 0x13a or 0x13b or 0x13e or 0x22d or 0x232 or 0x245 =>
            Root(translucent: true, floating: true),
        0x0b or (>= 0x6f and <= 0x76) or (>= 0x12e and <= 0x135) or (>= 0x225 and <= 0x229) or 0x234
            or (>= 0x239 and <= 0x23d) or 0x246 or 0x2d1 or 0x2d2 or 0x2d6 or 0x2d7 => Root(translucent: false, floating: true),
        _ => Root(translucent: false, floating: false),
    };

    private static Style FrameworkByName(string[] parts)
    {
        var theme = parts[0] is "Theme" or "ThemeOverlay" && !Has(parts, "Presentation");
        var panel = Has(parts, "Panel") || Has(parts, "InputMethod");
        return Root(
            theme && (panel || Has(parts, "Translucent") || Has(parts, "NoDisplay") || Has(parts, "WallpaperSettings")),
            theme && (panel || Has(parts, "Dialog") || Has(parts, "Voice")));
    }

    /// <summary>AndroidX and Material, whose sources a project does not hold. Their dialog themes float.</summary>
    private static Style? LibraryByName(string[] parts) =>
        (parts is ["Base", .. var based] ? based : parts)
            is ["Theme", "AppCompat" or "MaterialComponents" or "Material3" or "Material3Expressive" or "Design"
            or "SplashScreen" or "Leanback", .. var variant] && Array.TrueForAll(variant, IsLibraryVariant)
            ? Root(translucent: false, floating: Has(parts, "Dialog") || Has(parts, "BottomSheetDialog"))
            : null;

    /// <summary>Any other word makes it an app's own style that only borrows the library's prefix.</summary>
    private static bool IsLibraryVariant(string part) => part is "Light" or "Dark" or "DayNight" or "DynamicColors" or "Bridge"
        or "NoActionBar" or "DarkActionBar" or "IconBackground" or "Dialog" or "DialogWhenLarge" or "BottomSheetDialog"
        or "Alert" or "MinWidth" or "FixedSize";

    private static bool Has(string[] parts, string part) => Array.IndexOf(parts, part) >= 0;

    private static Style Root(bool translucent, bool floating) =>
        new(default, new(ValueKind.Number, Data: translucent ? 1 : 0), new(ValueKind.Number, Data: floating ? 1 : 0));
}
