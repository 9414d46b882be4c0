MATCH (cell:CountrySector {table: $table})
RETURN elementId(cell) AS id, id(cell) AS node, cell.code AS code, cell.index AS index,
       cell.country AS country, cell.sector AS sector, cell.output AS output,
       cell.value_added AS value_added
ORDER BY cell.index
