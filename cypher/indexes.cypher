SHOW INDEXES YIELD name, type
RETURN name, type <> 'LOOKUP' AND NOT name STARTS WITH 'graphsanction_' AS foreign
