CREATE TABLE `accounts` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `email` varchar(190) NOT NULL COMMENT 'login',
  `balance` decimal(12,2) NOT NULL DEFAULT 0.00 CHECK (`balance` >= 0),
  `state` enum('new','active') NOT NULL DEFAULT 'new',
  `active` tinyint(1) NOT NULL DEFAULT 1,
  `profile` longtext CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL CHECK (json_valid(`profile`)),
  `created` timestamp NOT NULL DEFAULT current_timestamp(),
  `changed` datetime(6) DEFAULT NULL ON UPDATE current_timestamp(6),
  PRIMARY KEY (`id`),
  UNIQUE KEY `email` (`email`),
  KEY `by_state` (`state`,`created`) USING BTREE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci ROW_FORMAT=DYNAMIC COMMENT='People';
CREATE TABLE `orders` (
  `id` bigint(20) NOT NULL AUTO_INCREMENT,
  `account_id` int(10) unsigned NOT NULL,
  `note` mediumtext CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci DEFAULT NULL,
  `weight` double DEFAULT NULL,
  `day` date DEFAULT NULL,
  `photo` blob DEFAULT NULL,
  `total` decimal(10,2) GENERATED ALWAYS AS (`weight` * 2) VIRTUAL,
  PRIMARY KEY (`id`),
  KEY `fk_account` (`account_id`),
  CONSTRAINT `fk_account` FOREIGN KEY (`account_id`) REFERENCES `accounts` (`id`) ON DELETE CASCADE,
  CONSTRAINT `positive` CHECK (`weight` > 0 or `weight` is null)
) ENGINE=InnoDB AUTO_INCREMENT=100 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
