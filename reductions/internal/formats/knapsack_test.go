package formats

import "testing"

const (
	twoItems   = "knapsack [1 2] [6 10] [2 4] 5"
	valueFirst = "its value and then its weight"
)

var knapsackCases = []fileCase{
	{name: "kplib", content: "\n2\n5\n\n6 2\n10 4\n", options: wantItems, want: twoItems, note: valueFirst},
	{name: "sizes on one line", content: "2 5\n6 2\n10 4\n", options: wantItems, want: twoItems, note: "line 1 was read as the number of items and the capacity"},
	{name: "the capacity first", content: "5 2\n6 2\n10 4\n", options: wantItems, want: twoItems, note: valueFirst},
	{name: "the capacity last", content: "2\n1 6 2\n2 10 4\n5\n", options: wantItems, want: twoItems, note: valueFirst},
	{name: "with a solution", content: "4 5\n1 1\n2 2\n3 3\n4 4\n1 0 0 1\n", options: wantItems, want: "knapsack [1 2 3 4] [1 2 3 4] [1 2 3 4] 5", note: "line 6 records a solution"},
	{name: "Pisinger", content: "knapPI_1\nn 2\nc 5\nz 10\ntime 0.00\n1,6,2,0\n2,10,4,1\n-----\n\nknapPI_2\n", options: wantItems, want: twoItems, note: "the others start on line 10"},
	{name: "a table", content: "# capacity: 5\nname;weight;value\ntent;2;6,5\nc;4;10\n", options: wantItems, want: "knapsack [tent c] [6.5 10] [2 4] 5"},
	{name: "a table without a capacity", content: "value,weight\n6,2\n10,4\n", options: wantItems, want: "knapsack [1 2] [6 10] [2 4]"},
	{name: "a bad first item", content: "name,value,weight\ntent,n/a,2\nstove,10,4\n", options: wantItems, want: `f:2: the value or weight must be a finite number, not "n/a"`},
	{name: "cut off", content: "3\n5\n6 2\n10 4\n", options: wantItems, want: "f:1: the header promises 3 items, but the file has 2"},
	{name: "half an item", content: "2\n5\n6 2\n10\n", options: wantItems, want: "f:4: this number is neither"},
	{name: "a fractional weight", content: "1 5\n6 2.5\n", options: wantItems, want: "f:2: a weight must be a whole number"},
	{name: "a third number", content: "2\n5\n6 2 1\n10 4 1\n", options: wantItems, want: `f:4: "10" is no new name and not the item's number`},
}

func TestKnapsacks(t *testing.T) { runCases(t, knapsackCases) }
