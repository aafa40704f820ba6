namespace AndroidActors.Messages.Packages;

/// <summary><c>android:screenOrientation</c>, with its compiled values.</summary>
public enum ScreenOrientation
{
    /// <summary>The system chooses.</summary>
    Unspecified = -1,

    /// <summary>Wider than tall.</summary>
    Landscape,

    /// <summary>Taller than wide.</summary>
    Portrait,

    /// <summary>The user's preference.</summary>
    User,

    /// <summary>That of the activity below.</summary>
    Behind,

    /// <summary>As the device is held.</summary>
    Sensor,

    /// <summary>Regardless of how the device is held.</summary>
    Nosensor,

    /// <summary>Either landscape, as the device is held.</summary>
    SensorLandscape,

    /// <summary>Either portrait, as the device is held.</summary>
    SensorPortrait,

    /// <summary>Landscape, upside down.</summary>
    ReverseLandscape,

    /// <summary>Portrait, upside down.</summary>
    ReversePortrait,

    /// <summary>Any of the four, as the device is held.</summary>
    FullSensor,

    /// <summary>Either landscape, by the user's preference.</summary>
    UserLandscape,

    /// <summary>Either portrait, by the user's preference.</summary>
    UserPortrait,

    /// <summary>Any of the four, by the user's preference.</summary>
    FullUser,

    /// <summary>Whichever is current.</summary>
    Locked,
}
