// Location and routing: each route chooses its depot, and a depot in use has a cost and a capacity.
use points;

function model() {
    points.generate(size);
    for [d in 0...6] {
        local x = points.draw(1000);
        local y = points.draw(1000);
        home[d][i in 0...size] = points.between(x, y, points.x[i], points.y[i]);
    }
    K = 0...ceil(size / 6);
    routes[k in K] <- list(size);
    depots[d in 0...6] <- set(ceil(size / 6));
    constraint partition(routes);
    constraint disjoint(depots);
    for [k, route in routes] {
        local n <- count(route);
        local depot <- find(depots, k);
        load[k] <- points.loadOf(route);
        constraint load[k] <= 100;
        constraint (n > 0) == (depot >= 0);
        driven[k] <- sum(1...n, p => points.distance[route[p - 1]][route[p]])
            + (n > 0 ? home[depot][route[0]] + home[depot][route[n - 1]] : 0);
    }
    for [depot in depots] constraint sum(depot, k => load[k]) <= 5 * size;
    minimize sum[k in K](driven[k]) + sum[depot in depots](1000 * (count(depot) > 0));
}
