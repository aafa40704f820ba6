namespace AndroidActors.Messages.Content;

/// <summary>The parts of a configuration, with the bits that a compiled <c>android:configChanges</c> has.</summary>
[Flags]
public enum ConfigChanges
{
    /// <summary>No part.</summary>
    None = 0,

    /// <summary>The SIM's country.</summary>
    Mcc = 0x1,

    /// <summary>The SIM's network.</summary>
    Mnc = 0x2,

    /// <summary>The language.</summary>
    Locale = 0x4,

    /// <summary>The kind of touchscreen.</summary>
    Touchscreen = 0x8,

    /// <summary>The kind of keyboard.</summary>
    Keyboard = 0x10,

    /// <summary>Whether the keyboard is at hand.</summary>
    KeyboardHidden = 0x20,

    /// <summary>The kind of navigation keys.</summary>
    Navigation = 0x40,

    /// <summary>Portrait or landscape. A rotation changes <see cref="ScreenSize"/> too.</summary>
    Orientation = 0x80,

    /// <summary>The screen's size class and shape.</summary>
    ScreenLayout = 0x100,

    /// <summary>Night mode, or a dock.</summary>
    UiMode = 0x200,

    /// <summary>The width and height.</summary>
    ScreenSize = 0x400,

    /// <summary>The shorter side.</summary>
    SmallestScreenSize = 0x800,

    /// <summary>The dots per inch.</summary>
    Density = 0x1000,

    /// <summary>Left to right, or right to left.</summary>
    LayoutDirection = 0x2000,

    /// <summary>The colour gamut and dynamic range.</summary>
    ColorMode = 0x4000,

    /// <summary>How the user is addressed.</summary>
    GrammaticalGender = 0x8000,

    /// <summary>Says that the activity uses no resources.</summary>
    ResourcesUnused = 0x8000000,

    /// <summary>Bold text.</summary>
    FontWeightAdjustment = 0x10000000,

    /// <summary>The size of text.</summary>
    FontScale = 0x40000000,

    /// <summary>The resource overlays.</summary>
    AssetsPaths = unchecked((int)0x80000000),
}
