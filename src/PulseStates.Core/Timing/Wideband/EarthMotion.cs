using System.Globalization;

namespace PulseStates.Core.Timing.Wideband;

/// <summary>
/// The Doppler shift of Earth's orbit, which changes an apparent DM by a ten-thousandth through the year.
/// </summary>
internal static class EarthMotion
{
    /// <summary>Earth's mean speed over that of light, and its orbit's eccentricity.</summary>
    private const double Speed = 9.9365e-5, Eccentricity = 0.01671;

    /// <summary>In degrees, at J2000.</summary>
    private const double Perihelion = 102.937, Obliquity = 23.4393, FirstAnomaly = 357.529, AnomalyPerDay = 0.98560028;

    private const double J2000 = 51544.5;

    /// <summary>
    /// The DM at the site over that at the barycentre, 1 + v/c for a speed v towards the pulsar. It is good to 2e-6,
    /// since Earth's spin is left out; and it is 1 where the position or the date is unknown.
    /// </summary>
    public static double DispersionFactor(ObservationHeader header)
    {
        double ascension = double.DegreesToRadians(15 * Angle(header.RightAscension));
        double declination = double.DegreesToRadians(Angle(header.Declination));
        bool isPlaced = double.IsFinite(ascension + declination) && (ascension != 0 || declination != 0);
        return isPlaced && header is { Start: { } start, EpochProblem: null }
            ? 1 + SpeedTowards(ascension, declination, (double)start.Mjd)
            : 1;
    }

    private static double SpeedTowards(double ascension, double declination, double mjd)
    {
        double perihelion = double.DegreesToRadians(Perihelion);
        double anomaly = double.DegreesToRadians(FirstAnomaly + AnomalyPerDay * (mjd - J2000));
        double longitude = perihelion + anomaly + 2 * Eccentricity * Math.Sin(anomaly);
        double velocityX = -Speed * (Math.Sin(longitude) + Eccentricity * Math.Sin(perihelion));
        double velocityY = Speed * (Math.Cos(longitude) + Eccentricity * Math.Cos(perihelion));

        // The pulsar's direction, in the plane of the ecliptic.
        double obliquity = double.DegreesToRadians(Obliquity);
        double x = Math.Cos(declination) * Math.Cos(ascension);
        double equatorialY = Math.Cos(declination) * Math.Sin(ascension);
        double y = equatorialY * Math.Cos(obliquity) + Math.Sin(declination) * Math.Sin(obliquity);
        return velocityX * x + velocityY * y;
    }

    /// <summary>Hours or degrees from ±dd:mm:ss.s; NaN if it is not that.</summary>
    private static double Angle(string text)
    {
        double angle = 0, unit = 1;
        foreach (string part in text.Split(':'))
        {
            bool isNumber = double.TryParse(part, CultureInfo.InvariantCulture, out double value);
            angle += isNumber ? unit * Math.Abs(value) : double.NaN;
            unit /= 60;
        }

        return text.TrimStart().StartsWith('-') ? -angle : angle;
    }
}
