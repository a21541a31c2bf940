// The numbers that the generated instances are made of. They depend only on the seed.
function start(seed) { state = 7919 * (seed == nil ? 1 : seed) + 13; }

function between(least, most) {
    state = (state * 48271) % 2147483647;
    return least + state % (most - least + 1);
}

function points(count) {
    local result[i in 0...count] = {between(0, 1000), between(0, 1000)};
    return result;
}

function distance(a, b) { return round(sqrt(pow(a[0] - b[0], 2) + pow(a[1] - b[1], 2))); }
