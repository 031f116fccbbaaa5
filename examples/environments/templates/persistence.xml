<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.0">
  <persistence-unit name="@serviceName@">
    <properties>
      <property name="jakarta.persistence.jdbc.url" value="@dbUrl@"/>
      <property name="jakarta.persistence.jdbc.user" value="@dbUser@"/>
      <property name="jakarta.persistence.jdbc.password" value="@dbPassword@"/>
      <property name="hibernate.hikari.maximumPoolSize" value="@dbPoolSize@"/>
    </properties>
  </persistence-unit>
</persistence>
