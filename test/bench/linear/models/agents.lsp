// Generalised assignment: the cheaper an agent does a job, the more of its time the job takes.
use draws;

function model() {
    draws.start(seed);
    local m = 15;
    local n = 150;
    local time[a in 0...m][j in 0...n] = draws.between(1, 100);
    does[a in 0...m][j in 0...n] <- bool();
    for [j in 0...n] constraint sum[a in 0...m](does[a][j]) == 1;
    for [a in 0...m]
        constraint sum[j in 0...n](time[a][j] * does[a][j]) <= round(0.8 * sum[j in 0...n](time[a][j]) / m);
    minimize sum[a in 0...m][j in 0...n]((111 - time[a][j] + draws.between(-10, 10)) * does[a][j]);
}
