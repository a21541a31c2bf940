// The travelling repairman: the sum of the times at which the customers are reached.
use points;

function model() {
    points.generate(size);
    order <- list(size);
    constraint count(order) == size;
    arrival <- array(0...size, (p, before) => p == 0 ? 0 : before + points.distance[order[p - 1]][order[p]]);
    minimize sum(0...size, p => arrival[p]);
}
