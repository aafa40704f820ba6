namespace AndroidActors.Messages.Content;

/// <summary>The parts of a configuration, with the bits that a compiled <c>android:configChanges</c> has.</summary>
[Flags]
internal enum ConfigChanges
{
    None = 0,
    Mcc = 0x1,
    Mnc = 0x2,
    Locale = 0x4,
    Touchscreen = 0x8,
    Keyboard = 0x10,
    KeyboardHidden = 0x20,
    Navigation = 0x40,
    Orientation = 0x80,
    ScreenLayout = 0x100,
    UiMode = 0x200,
    ScreenSize = 0x400,
    SmallestScreenSize = 0x800,
    Density = 0x1000,
    LayoutDirection = 0x2000,
    ColorMode = 0x4000,
    GrammaticalGender = 0x8000,
    ResourcesUnused = 0x8000000,
    FontWeightAdjustment = 0x10000000,
    FontScale = 0x40000000,
    AssetsPaths = unchecked((int)0x80000000),
}
