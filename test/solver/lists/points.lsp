// Seeded customers for the programs beside this one.
function draw(count) {
    state = (state * 48271) % 2147483647;
    return state % count;
}

function between(x1, y1, x2, y2) {
    return round(sqrt(pow(x1 - x2, 2) + pow(y1 - y2, 2)));
}

function generate(count) {
    state = 2024;
    for [i in 0...count] {
        x[i] = draw(1000);
        y[i] = draw(1000);
        demand[i] = 1 + draw(20);
    }
    distance[a in 0...count][b in 0...count] = between(x[a], y[a], x[b], y[b]);
}

function lengthOf(route, depotX, depotY) {
    local home[i in 0...x.count()] = between(depotX, depotY, x[i], y[i]);
    local n <- count(route);
    return sum(1...n, p => distance[route[p - 1]][route[p]]) + (n > 0 ? home[route[0]] + home[route[n - 1]] : 0);
}

function loadOf(route) {
    return sum(route, i => demand[i]);
}
