// expect: 1.2 3.5 950
// log has: 1.200
use csv;
function main() {
    println[w in csv.deserialize("id;kg\n1;1.200\n2;3.500\n3;950\n").colsByName["kg"]](w, " ");
}
