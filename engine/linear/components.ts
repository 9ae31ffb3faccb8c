/** The strongly connected components that the first `roots` nodes reach, by Tarjan's algorithm without recursion. */
export function stronglyConnected(roots: number, successors: readonly (readonly number[])[]): number[][] {
  const FINISHED = 2 ** 31 - 1;
  const found = new Int32Array(successors.length);
  const lowest = new Int32Array(successors.length);
  const next = new Int32Array(successors.length);
  const components: number[][] = [];
  const open: number[] = [];
  let count = 0;
  for (let root = 0; root < roots; root++) {
    const path = found[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!found[node]) {
        found[node] = lowest[node] = ++count;
        open.push(node);
      }
      const successor = successors[node].at(next[node]);
      if (successor === undefined) {
        path.pop();
        if (lowest[node] < found[node]) continue;
        const component = open.splice(open.lastIndexOf(node));
        for (const member of component) lowest[member] = FINISHED;
        components.push(component);
      } else if (found[successor]) {
        lowest[node] = Math.min(lowest[node], lowest[successor]);
        next[node]++;
      } else path.push(successor);
    }
  }
  return components;
}
