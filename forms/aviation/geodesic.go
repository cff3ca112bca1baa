package aviation

import (
	"math"

	"watchbook/forms/value"
)

// Vincenty's series on WGS84. A sphere would be out by over a mile at the
// range of a high aircraft, which matters once the margin is turned down.

const (
	flattening    = 1 / 298.257223563
	equatorialNM  = 6378137.0 / 1852
	polarNM       = equatorialNM * (1 - flattening)
	radiansPerDeg = math.Pi / 180
)

func reducedLatitude(lat float64) (sin, cos float64) {
	sin, cos = math.Sincos(lat * radiansPerDeg)
	sin *= 1 - flattening
	h := math.Hypot(sin, cos)
	return sin / h, cos / h
}

// An arc is a geodesic as it appears on the auxiliary sphere.
type arc struct {
	sinAzimuth float64 // where it crosses the equator
	angle      float64
	cosMiddle  float64 // of twice the angle from that crossing to its midpoint
}

// series gives the scale from angle to length, and what to take off the angle.
func (a arc) series() (scale, excess float64) {
	u := (1 - a.sinAzimuth*a.sinAzimuth) * (equatorialNM*equatorialNM/(polarNM*polarNM) - 1)
	scale = polarNM * (1 + u/16384*(4096+u*(-768+u*(320-175*u))))
	k := u / 1024 * (256 + u*(-128+u*(74-47*u)))
	sin, cos := math.Sincos(a.angle)
	m := a.cosMiddle
	return scale, k * sin * (m + k/4*(cos*(2*m*m-1)-k/6*m*(4*sin*sin-3)*(4*m*m-3)))
}

// longitudeLag is how far longitude on the ellipsoid trails that on the sphere.
func (a arc) longitudeLag() float64 {
	cos2 := 1 - a.sinAzimuth*a.sinAzimuth
	k := flattening / 16 * cos2 * (4 + flattening*(4-3*cos2))
	sin, cos := math.Sincos(a.angle)
	return (1 - k) * flattening * a.sinAzimuth * (a.angle + k*sin*(a.cosMiddle+k*cos*(2*a.cosMiddle*a.cosMiddle-1)))
}

// course gives the distance in NM and the initial true bearing in radians. Near
// the antipode it does not converge and is only roughly right, which is enough
// to show that a report is far from the rest.
func course(from, to value.Position) (nm, bearing float64) {
	sin1, cos1 := reducedLatitude(from.Lat)
	sin2, cos2 := reducedLatitude(to.Lat)
	apart := math.Remainder(to.Lon-from.Lon, 360) * radiansPerDeg
	var a arc
	for lon, i := apart, 0; i < 20; i++ {
		sinLon, cosLon := math.Sincos(lon)
		east, north := cos2*sinLon, cos1*sin2-sin1*cos2*cosLon
		sin, cos := math.Hypot(east, north), sin1*sin2+cos1*cos2*cosLon
		a, bearing = arc{angle: math.Atan2(sin, cos)}, math.Atan2(east, north)
		a.sinAzimuth = cos1 * math.Sin(bearing)
		if rest := 1 - a.sinAzimuth*a.sinAzimuth; rest > 1e-12 {
			a.cosMiddle = cos - 2*sin1*sin2/rest
		}
		next := apart + a.longitudeLag()
		if math.Abs(next-lon) < 1e-12 {
			break
		}
		lon = next
	}
	scale, excess := a.series()
	return scale * (a.angle - excess), bearing
}

func distance(from, to value.Position) float64 {
	nm, _ := course(from, to)
	return nm
}

// travel is the reverse of course.
func travel(from value.Position, nm, bearing float64) value.Position {
	sin1, cos1 := reducedLatitude(from.Lat)
	east, north := math.Sincos(bearing)
	start := math.Atan2(sin1, cos1*north)
	a := arc{sinAzimuth: cos1 * east}
	for range 5 { // each pass gains nearly three digits
		scale, excess := a.series()
		a.angle = nm/scale + excess
		a.cosMiddle = math.Cos(2*start + a.angle)
	}
	sin, cos := math.Sincos(a.angle)
	lat := math.Atan2(sin1*cos+cos1*sin*north, (1-flattening)*math.Hypot(a.sinAzimuth, sin1*sin-cos1*cos*north))
	lon := math.Atan2(sin*east, cos1*cos-sin1*sin*north) - a.longitudeLag()
	return value.Position{Lat: lat / radiansPerDeg, Lon: math.Remainder(from.Lon+lon/radiansPerDeg, 360)}
}
