UNWIND $countries AS code
MATCH (c:Country {table: $table, code: code})
WITH collect(c) AS countries
UNWIND $dependences AS row
WITH row, countries[row.country] AS country, countries[row.partner] AS partner
CREATE (country)-[d:DEPENDS_ON {atlas: $name}]->(partner)
SET d += row.properties
