// Each van makes up to four trips, one after another, and each customer has a deadline.
use points;

function model() {
    points.generate(size);
    for [i in 0...size] {
        home[i] = points.between(500, 500, points.x[i], points.y[i]);
        due[i] = 1500 + points.draw(5000);
    }
    trips[van in 0...ceil(size / 20)][k in 0...4] <- list(size);
    constraint partition[ofVan in trips][trip in ofVan](trip);
    for [ofVan in trips] {
        local ready <- 0;
        for [trip in ofVan] {
            local n <- count(trip);
            local arrival <- array(0...n, (p, before) =>
                before + (p == 0 ? home[trip[0]] : points.distance[trip[p - 1]][trip[p]]), ready);
            constraint and(0...n, p => arrival[p] <= due[trip[p]]);
            constraint points.loadOf(trip) <= 80;
            ready <- n > 0 ? arrival[n - 1] + home[trip[n - 1]] + 30 : ready;
        }
    }
    minimize sum[ofVan in trips][trip in ofVan](points.lengthOf(trip, 500, 500));
}
