// Split deliveries: no truck holds two whole demands, and trucks decide what they leave at each stop.
use points;

function model() {
    points.generate(size);
    K = 0...ceil(0.8 * size);
    routes[k in K] <- list(size);
    quantity[k in K][i in 0...size] <- float(0, 50 + points.demand[i]);
    constraint cover(routes);
    for [k in K] constraint sum(routes[k], i => quantity[k][i]) <= 100;
    for [i in 0...size] constraint sum[k in K](quantity[k][i] * contains(routes[k], i)) >= 50 + points.demand[i];
    minimize sum[route in routes](points.lengthOf(route, 0, 0));
}
