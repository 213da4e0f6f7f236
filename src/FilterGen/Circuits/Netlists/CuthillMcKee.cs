namespace FilterGen.Circuits.Netlists;

/// <summary>
/// The Cuthill-McKee ordering, which narrows a sparse matrix's band. It numbers the vertices of the matrix's graph
/// breadth first from one of its far ends, so that neighbours get numbers that are close.
/// </summary>
internal static class CuthillMcKee
{
    /// <summary>The new index of each vertex.</summary>
    /// <param name="count">How many vertices there are.</param>
    /// <param name="cliques">Sets of vertices that are all neighbours of each other.</param>
    public static int[] Positions(int count, IEnumerable<int[]> cliques)
    {
        List<int>[] neighbours = Neighbours(count, cliques);
        int[] positions = new int[count];
        bool[] isNumbered = new bool[count];
        int next = 0;
        for (int start = 0; start < count; start++)
        {
            if (isNumbered[start])
            {
                continue;
            }

            // Wherever a search starts, the last vertex that it reaches is at a far end.
            int farEnd = BreadthFirst(start, neighbours)[^1];
            foreach (int vertex in BreadthFirst(farEnd, neighbours))
            {
                isNumbered[vertex] = true;
                positions[vertex] = next;
                next++;
            }
        }

        return positions;
    }

    private static List<int>[] Neighbours(int count, IEnumerable<int[]> cliques)
    {
        List<int>[] neighbours = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        foreach (int[] clique in cliques)
        {
            foreach (int vertex in clique)
            {
                neighbours[vertex].AddRange(clique);
            }
        }

        return neighbours;
    }

    /// <summary>The vertices connected to one, the nearest first, and then by their degree.</summary>
    private static List<int> BreadthFirst(int start, List<int>[] neighbours)
    {
        List<int> order = [start];
        HashSet<int> seen = [start];
        for (int i = 0; i < order.Count; i++)
        {
            int[] unseen = [.. neighbours[order[i]].Distinct().Where(vertex => !seen.Contains(vertex))];
            seen.UnionWith(unseen);
            order.AddRange(unseen.OrderBy(vertex => neighbours[vertex].Count));
        }

        return order;
    }
}
