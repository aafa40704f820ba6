namespace AndroidActors.Actors.Packages.Parsing.Resources;

/// <summary>An app's resources as the device sees them: a compiled table, or the files under <c>res/values*</c>.</summary>
internal interface IResources
{
    /// <summary>The simple value that a reference names, which may be another reference.</summary>
    ResourceValue? FindValue(ResourceValue reference);

    Style? FindStyle(ResourceValue reference);
}

/// <summary>The parts of a style that decide whether an activity hides what lies below it. Null where it does not say.</summary>
internal sealed record Style(ResourceValue Parent, ResourceValue? WindowIsTranslucent, ResourceValue? WindowIsFloating);
