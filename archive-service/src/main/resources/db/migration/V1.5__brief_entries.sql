-- The entry with only its first files, for a page. Null if it has few, or came before this column.
alter table changelog_entry add column brief text;
