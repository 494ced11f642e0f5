//! The counts of an `IfcTable`. A table without `Rows` has none.

use crate::model::Node;

/// `NumberOfCellsInRow`, which goes by the first row.
pub(crate) fn cells_in_row(table: Node) -> Option<usize> {
    cell_count(table.follow(table.value("Rows").members().next()?)?)
}

/// Of an `IfcTableRow`.
pub(crate) fn cell_count(row: Node) -> Option<usize> {
    row.has("RowCells").then(|| row.value("RowCells").members().count())
}

/// `NumberOfHeadings`.
pub(crate) fn headings(table: Node) -> Option<usize> {
    count_rows(table, true)
}

/// `NumberOfDataRows`. A row that leaves `IsHeading` unset is neither a heading nor data.
pub(crate) fn data_rows(table: Node) -> Option<usize> {
    count_rows(table, false)
}

fn count_rows(table: Node, is_heading: bool) -> Option<usize> {
    let is_wanted = |row: &Node| row.value("IsHeading").boolean() == Some(is_heading);
    table.has("Rows").then(|| table.nodes("Rows").filter(is_wanted).count())
}
