#!/bin/sh
exec psql --host "$DB_HOST" shop
