// Travel times depend on the hour, and lateness is traded against the time on the road.
use points;

function model() {
    points.generate(size);
    factors = {1.6, 1.0, 1.2, 1.8};
    travel[h in 0...4][a in 0...size][b in 0...size] = round(points.distance[a][b] * factors[(h + (a + b) % 2) % 4]);
    for [i in 0...size] {
        home[i] = points.between(500, 500, points.x[i], points.y[i]);
        opens[i] = points.draw(3000);
    }
    routes[k in 0...ceil(size / 6)] <- list(size);
    constraint partition(routes);
    for [k, route in routes] {
        local n <- count(route);
        local begin <- array(0...n, (p, before) => max(opens[route[p]],
            p == 0 ? home[route[0]] : before + travel[min(3, floor(before / 1000))][route[p - 1]][route[p]]));
        constraint points.loadOf(route) <= 150;
        cost[k] <- (n > 0 ? begin[n - 1] + home[route[n - 1]] - begin[0] + home[route[0]] : 0)
            + 2 * sum(0...n, p => max(0, begin[p] - opens[route[p]] - 400));
    }
    minimize sum[c in cost](c);
}
