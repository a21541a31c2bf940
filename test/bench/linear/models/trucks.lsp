// Whole pallets go from warehouses to shops. A lane costs a charge once it is used, and a rate with a discount.
use draws;

function model() {
    draws.start(seed);
    local m = 20;
    local n = 40;
    local demand[s in 0...n] = draws.between(5, 30);
    local supply = ceil(1.03 * sum[s in 0...n](demand[s]) / m);
    pallets[w in 0...m][s in 0...n] <- int(0, demand[s]);
    for [s in 0...n] constraint sum[w in 0...m](pallets[w][s]) == demand[s];
    for [w in 0...m] constraint sum[s in 0...n](pallets[w][s]) <= supply;
    for [w in 0...m][s in 0...n] {
        local rate = draws.between(3, 9);
        local sent <- pallets[w][s];
        cost[w][s] <- (sent > 0 ? draws.between(100, 400) : 0) + rate * min(2 * sent, 10 + sent);
    }
    minimize sum[w in 0...m][s in 0...n](cost[w][s]);
}
