// Five hundred workers take one job each.
use draws;

function model() {
    draws.start(seed);
    local n = 500;
    takes[w in 0...n][j in 0...n] <- bool();
    for [w in 0...n] constraint sum[j in 0...n](takes[w][j]) == 1;
    for [j in 0...n] constraint sum[w in 0...n](takes[w][j]) == 1;
    minimize sum[w in 0...n][j in 0...n](draws.between(1, 1000) * takes[w][j]);
}
