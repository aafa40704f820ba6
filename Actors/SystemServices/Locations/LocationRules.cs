using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Locations;

/// <summary>Who may know how much of the device's place.</summary>
internal static class LocationRules
{
    public const string Fine = "android.permission.ACCESS_FINE_LOCATION";
    public const string Coarse = "android.permission.ACCESS_COARSE_LOCATION";

    private const string Background = "android.permission.ACCESS_BACKGROUND_LOCATION";
    private const int BackgroundPermissionFromSdk = 29;
    private const double CoarseMetres = 2000;
    private const double EarthRadius = 6_371_000;
    private const double CoarseDegrees = CoarseMetres / EarthRadius * 180 / Math.PI;

    /// <summary>An older app gets the background permission with the others.</summary>
    public static bool MayLocateInBackground(PackageIndex index, int uid, string package) =>
        index.Find(package)?.Info.TargetSdk < BackgroundPermissionFromSdk || PermissionRules.IsGranted(index, uid, Background);

    /// <summary>The nearest point of a 2 km grid.</summary>
    public static Location Coarsen(Location fix)
    {
        var latitude = Math.Clamp(Snap(fix.Latitude, CoarseDegrees), CoarseDegrees - 90, 90 - CoarseDegrees);
        var longitude = Snap(fix.Longitude, CoarseDegrees / Math.Cos(double.DegreesToRadians(latitude)));
        return new(latitude, Math.IEEERemainder(longitude, 360), Math.Max(fix.Accuracy, CoarseMetres));

        static double Snap(double value, double step) => (Math.Round(value / step) * step) + 0;
    }

    /// <summary>In metres, along a great circle.</summary>
    public static double Distance(Location a, Location b)
    {
        var haversine = Haversine(a.Latitude - b.Latitude) + (Haversine(a.Longitude - b.Longitude)
            * Math.Cos(double.DegreesToRadians(a.Latitude)) * Math.Cos(double.DegreesToRadians(b.Latitude)));
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(haversine, 1)));

        static double Haversine(double degrees) => Math.Pow(Math.Sin(double.DegreesToRadians(degrees) / 2), 2);
    }
}
