// Each customer is served by one open facility, of limited capacity.
use draws;

function model() {
    draws.start(seed);
    local m = 30;
    local n = 150;
    local sites = draws.points(m);
    local customers = draws.points(n);
    local demand[c in 0...n] = draws.between(5, 35);
    isOpen[f in 0...m] <- bool();
    serves[f in 0...m][c in 0...n] <- bool();
    for [c in 0...n] constraint sum[f in 0...m](serves[f][c]) == 1;
    for [f in 0...m] {
        local capacity = draws.between(150, 450);
        constraint sum[c in 0...n](demand[c] * serves[f][c]) <= capacity * isOpen[f];
        rent[f] <- round(draws.between(250, 350) * sqrt(capacity)) * isOpen[f];
    }
    local transport <- sum[f in 0...m][c in 0...n](
        round(demand[c] * draws.distance(sites[f], customers[c]) / 10) * serves[f][c]);
    minimize transport + sum[f in 0...m](rent[f]);
}
