create index ended_lock_by_number on ended_lock (project, number);
