// Every third customer is served on Monday and Wednesday or on Tuesday and Thursday; the others on any one day.
use points;

function model() {
    points.generate(size);
    routes[day in 0...4][k in 0...ceil(size / 20)] <- list(size);
    for [day in 0...4] constraint disjoint(routes[day]);
    for [i in 0...size] {
        local on[day in 0...4] <- contains(array(routes[day]), i);
        if (i % 3 == 0) constraint on[0] == on[2] && on[1] == on[3] && on[0] != on[1];
        else constraint sum[day in 0...4](on[day]) == 1;
    }
    for [ofDay in routes][route in ofDay] constraint points.loadOf(route) <= 100;
    minimize sum[ofDay in routes][route in ofDay](points.lengthOf(route, 500, 500));
}
