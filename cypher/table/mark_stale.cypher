MATCH (result:Scenario {table: $table}) WHERE result.countries = $countries
SET result.stale = result.fingerprint <> $fingerprint
