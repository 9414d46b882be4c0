// Every index is named graphsanction_*. None is a constraint on a label that other data may use.
CREATE CONSTRAINT graphsanction_lock IF NOT EXISTS FOR (n:GraphsanctionLock) REQUIRE n.name IS UNIQUE;
CREATE INDEX graphsanction_cell_table IF NOT EXISTS FOR (n:CountrySector) ON (n.table);
CREATE INDEX graphsanction_cell_code IF NOT EXISTS FOR (n:CountrySector) ON (n.code);
CREATE INDEX graphsanction_rerouted IF NOT EXISTS FOR ()-[r:REROUTED]-() ON (r.scenario);
CREATE INDEX graphsanction_severance IF NOT EXISTS FOR (n:Severance) ON (n.atlas);
